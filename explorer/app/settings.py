"""What one server allows its visitors. `astar-explorer serve` can change it before it starts."""

import os
from dataclasses import dataclass
from pathlib import Path

from engine import Limits

# Lower than the engine's own, because every event travels to a browser and stays there.
_LIMITS = Limits(length=2_000_000, size=200_000_000, matches=2_000_000, events=3_000_000)


@dataclass
class Settings:
    limits: Limits = _LIMITS
    lessons: Path | None = None  # a folder of more lessons
    searches: int = max(os.cpu_count() or 1, 2)  # long ones at a time; the rest wait their turn


SETTINGS = Settings()
