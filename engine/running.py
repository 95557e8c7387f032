"""Watching and measuring a run.

This module serves the app, and may change in any release.
"""

from engine._api import measure
from engine._clock import Stopwatch
from engine._formula import FormulaError
from engine._progress import Monitor
from engine._result import Run, cost_in_words

__all__ = ["FormulaError", "Monitor", "Run", "Stopwatch", "cost_in_words", "measure"]
