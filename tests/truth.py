"""Independent answers for the tests to compare with."""

import re

import edlib


def distance(a, b):
    return edlib.align(a, b)["editDistance"] if a and b else len(a) + len(b)


def cigar_cost(a, b, cigar):
    """Check that the CIGAR turns a into b, and return the number of edits in it."""
    runs = re.findall(r"([1-9]\d*)([=XID])", cigar)
    assert "".join(count + op for count, op in runs) == cigar
    i = j = cost = 0
    previous = None
    for count, op in runs:
        count = int(count)
        assert op != previous, "adjacent runs must be merged"
        if op == "=":
            assert a[i : i + count] == b[j : j + count]
        if op == "X":
            assert all(x != y for x, y in zip(a[i : i + count], b[j : j + count], strict=True))
        i += count * (op != "I")
        j += count * (op != "D")
        cost += count * (op != "=")
        previous = op
    assert (i, j) == (len(a), len(b))
    return cost
