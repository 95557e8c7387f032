"""The paper's definitions, written as plainly as possible, with no thought for speed."""

from functools import cache

from tests.truth import distance


def matches(a, b, k, r):
    """Every (i, j, i_end, j_end, cost) with cost below r, in order."""
    return [
        (i, j, i + k, j_end, cost)
        for i in range(0, len(a) - k + 1, k)
        for j in range(len(b) + 1)
        for j_end in range(max(j, j + k - 1), min(j + k + 1, len(b)) + 1)
        if (cost := distance(a[i : i + k], b[j:j_end])) < r
    ]


def chaining_cost(heuristic, n, k, r, u, v):
    seeds = sum(u[0] <= start and start + k <= v[0] for start in range(0, n - k + 1, k))
    gap = abs((v[0] - u[0]) - (v[1] - u[1]))
    costs = {"none": 0, "gap": gap, "sh": r * seeds, "csh": r * seeds, "gcsh": max(gap, r * seeds)}
    return costs[heuristic]


def precedes(heuristic, u, v):
    return u[0] <= v[0] and (heuristic == "sh" or u[1] <= v[1])


def definition_1(heuristic, n, m, k, r, active):
    """Return h(i, j): the cheapest chain through the `active` matches."""

    @cache
    def h(i, j):
        best = chaining_cost(heuristic, n, k, r, (i, j), (n, m))
        for i_start, j_start, i_end, j_end, cost in active:
            if precedes(heuristic, (i, j), (i_start, j_start)):
                link = chaining_cost(heuristic, n, k, r, (i, j), (i_start, j_start))
                best = min(best, link + cost + h(i_end, j_end))
        return best

    return h


def most_matches(heuristic, n, m, k, r, active):
    """Return a function of (i, j): the most matches that any cheapest chain from there has."""
    h = definition_1(heuristic, n, m, k, r, active)

    @cache
    def most(i, j):
        counts = [0] if chaining_cost(heuristic, n, k, r, (i, j), (n, m)) == h(i, j) else []
        for i_start, j_start, i_end, j_end, cost in active:
            if precedes(heuristic, (i, j), (i_start, j_start)):
                link = chaining_cost(heuristic, n, k, r, (i, j), (i_start, j_start))
                if link + cost + h(i_end, j_end) == h(i, j):
                    counts.append(1 + most(i_end, j_end))
        return max(counts)

    return most


def without(heuristic, active, starts, everything):
    """The `active` matches that do not start at `starts`, and those that GCSH needs beside them."""
    left = [match for match in active if match[:2] not in starts]
    beside = [
        (i, j + start, i_end, j_end + end, 1)
        for i, j, i_end, j_end, cost in left
        for start, end in ((-1, 0), (1, 0), (0, -1), (0, 1))
        if cost == 0 and heuristic == "gcsh"
    ]
    return [match for match in everything if match in left or match in beside]


def remaining(a, b):
    """table[i][j] is the edit distance of a[i:] and b[j:]."""
    n, m = len(a), len(b)
    table = [[n - i + m - j for j in range(m + 1)] for i in range(n + 1)]
    for i in reversed(range(n)):
        for j in reversed(range(m)):
            diagonal = table[i + 1][j + 1] + (a[i] != b[j])
            table[i][j] = min(diagonal, table[i + 1][j] + 1, table[i][j + 1] + 1)
    return table


def standing_matches(trace, step):
    """The matches that the layers hold at a step: a pruned one stands until its CONTOUR."""
    events, rows = trace.events, trace.matches.tolist()
    gone = {int(event["ref"]) for event in events[:step] if event["kind"] == 5}
    if 0 < step < len(events) and events[step]["kind"] == 6:
        gone.remove(int(events[step - 1]["ref"]))
    return [match for row, match in enumerate(rows) if row not in gone]


def h_at(trace, step, heuristic=None):
    options, n, m = trace.options, len(trace.a), len(trace.b)
    active = standing_matches(trace, step)
    return definition_1(heuristic or options.heuristic, n, m, options.k, options.r, active)
