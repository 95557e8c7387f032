"""The keys of a presentation that switch an option, an example or a preset."""

from collections.abc import Iterable

from engine.options import SEED_HEURISTICS


def next_in(choices: Iterable[str], current: str | None, direction: int) -> str:
    """Go round the choices in either direction. From outside them, go to the first."""
    ring = list(choices)
    return ring[(ring.index(current) + direction) % len(ring)] if current in ring else ring[0]


def switched(
    name: str, value: str, direction: int, heuristics: Iterable[str] = SEED_HEURISTICS
) -> dict[str, str]:
    """Return the option `name`, which is "prune" or "heuristic", with its next value."""
    if name == "prune":
        return {"prune": "start" if value == "none" else "none"}
    return {"heuristic": next_in(heuristics, value, direction)}
