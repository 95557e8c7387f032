"""Exact global alignment with A*PA, and a record of every step it takes."""

from engine._errors import Cancelled, InputError, LimitError
from engine._events import Event
from engine._generator import generate
from engine._limits import Limits

__all__ = ["Cancelled", "Event", "InputError", "LimitError", "Limits", "generate"]
