"""Preparing a pair for a global alignment: A's range, B's strand and B's turn.

Importing this needs no Numba. docs/your-pair.md describes the methods and their limits.
"""

from engine._fit.ambiguity import ambiguous_edits
from engine._fit.fitting import Fit, fit
from engine._fit.hinting import SWAP, hints

__all__ = ["SWAP", "Fit", "ambiguous_edits", "fit", "hints"]
