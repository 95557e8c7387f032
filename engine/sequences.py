"""Letters, strands, CIGARs and the models of random pairs.

This module serves the app, and may change in any release.
"""

from engine._advice import hinted, in_words
from engine._cigar_runs import count_columns
from engine._generator import LONGEST
from engine._generator.model import ERRORS, ORDERS, PAPERS_MODEL, mix_weights, plain_mix
from engine._letters import clean, clean_pair
from engine._placement import SWAP, Fit, fit, other_strand_fits_better
from engine._strands import reverse_complement

__all__ = [
    "ERRORS",
    "LONGEST",
    "ORDERS",
    "PAPERS_MODEL",
    "SWAP",
    "Fit",
    "clean",
    "clean_pair",
    "count_columns",
    "fit",
    "hinted",
    "in_words",
    "mix_weights",
    "other_strand_fits_better",
    "plain_mix",
    "reverse_complement",
]
