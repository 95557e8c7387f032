"""What one server allows its visitors. `astar-explorer serve` can change it before it starts."""

import os
from dataclasses import dataclass

from engine import Limits


@dataclass
class Settings:
    # Lower than the engine's own, because every event travels to a browser and stays there.
    limits: Limits = Limits(length=2_000_000, size=200_000_000, matches=2_000_000, events=3_000_000)
    searches: int = max(os.cpu_count() or 1, 2)  # long ones at a time; the rest wait their turn


SETTINGS = Settings()
