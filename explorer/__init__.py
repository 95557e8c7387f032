"""The app, the command line, and `Player` for apps and notebooks of your own."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from explorer.player.component import Player

__all__ = ["Player"]


def __getattr__(name: str) -> Any:
    """Panel takes a second to import, which the command line should not wait for."""
    if name != "Player":
        raise AttributeError(f"module 'explorer' has no attribute {name!r}")
    from explorer.player.component import Player

    return Player
