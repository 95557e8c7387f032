"""Definition 1 of the A*PA paper, for all states at once.

`naive.definition_1` takes time in the square of the number of matches, which is too slow for
tests that need h again after every prune. This is the same recurrence on NumPy arrays, and it knows
nothing of the engine's layers either. tests/engine/test_trace.py checks that the two agree.
"""

from functools import lru_cache

import numpy as np

from tests.naive import standing_matches


def definition_1(heuristic, n, m, k, r, active):
    """Return h(i, j): the cheapest chain through the `active` matches."""
    return _table(heuristic, n, m, k, r, tuple(active)).item


def h_at(trace, step, heuristic=None):
    options, n, m = trace.options, len(trace.a), len(trace.b)
    active = standing_matches(trace, step)
    return definition_1(heuristic or options.heuristic, n, m, options.k, options.r, active)


@lru_cache(maxsize=16)
def _table(heuristic, n, m, k, r, active):
    def cheapest_through(i_to, j_to, rest):
        """For each state up to column `i_to`, the least cost of a link to a `j_to` and its rest."""
        i, j = np.arange(i_to + 1)[:, None, None], np.arange(m + 1)[:, None]
        seeds = np.maximum(i_to // k - (i + k - 1) // k, 0)
        link = r * seeds if heuristic in ("sh", "csh", "gcsh") else 0 * seeds
        if heuristic in ("gap", "gcsh"):
            link = np.maximum(link, abs((i_to - i) - (j_to - j)))
        precedes = (j <= j_to) | (heuristic == "sh")
        return (link + np.where(precedes, rest, 10**6)).min(axis=2)

    h = cheapest_through(n, m, 0)
    matches = np.array(active, int).reshape(-1, 5)
    # Take the seeds from right to left, so that h is final where their matches end.
    for i_start in sorted(set(matches[:, 0].tolist()), reverse=True):
        _, j_start, i_end, j_end, cost = matches[matches[:, 0] == i_start].T
        through = cheapest_through(i_start, j_start, cost + h[i_end, j_end])
        h[: i_start + 1] = np.minimum(h[: i_start + 1], through)
    return h
