"""Joining the gaps of an alignment, wherever that leaves its cost the same.

At unit costs, a long gap may be broken up wherever a letter happens to match. Two steps undo that.
First, `_merge_gaps` turns two neighbouring gaps into one. Then `_fewest_gaps` takes each *group*,
which is a series of nearby gaps of one kind with only matches between them, and finds the fewest
gaps that can replace it. docs/your-pair.md gives the limits of the method.

A *gap* is a run of insertions or of deletions. In this module a *match* is a pair of equal letters,
and has nothing to do with seeds.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine._events import Ints, Letters
from engine._kernel import inner_or_python, kernel

# The table of gaps has one row for each gap, with these columns:
# - I, J and G are the state where the gap starts, and the cost up to there.
# - SHIFT is its length, which is negative for an insertion.
# - FROM and TO bound its text in the given CIGAR, together with the runs since the previous gap.
#   Both are NONE once the gap has moved.
# - CUT is 1 if the gap must start a new group.
_Gaps: TypeAlias = NDArray[np.int64]
_I, _J, _G, _SHIFT, _FROM, _TO, _CUT = range(7)

_EQUAL, _SUBSTITUTE, _INSERT, _DELETE, _ZERO, _NINE = b"=XID09"
_MOST_GAPS = 64  # `_fewest_gaps` tries at most this many gaps, which keeps its time linear.
_NEAR = 48  # Gaps that are more letters apart are in different groups: such a run is no accident.
_PREVIEW = 6  # `_merge_gaps` first compares this many letters, to reject most attempts quickly.
_LONG_CIGAR = 10_000  # A CIGAR with this many characters goes to the kernel without a first count.
# Plain Python joins a pair of this many letters in about 10 ms. Compiling takes several seconds.
_LONGEST_INTERPRETED = 6000
_NONE = -1


def join_gaps(a: Letters, b: Letters, cigar: str, *, one_off: bool = False) -> str:
    """Return an alignment of the same cost, with fewer gaps if it finds one.

    A caller that shows a single alignment, rather than aligning many pairs, should pass `one_off`.
    A short pair then does not wait for the kernel to be compiled. The result is the same.
    """
    if len(cigar) < _LONG_CIGAR and cigar.count("I") + cigar.count("D") < 2:
        return cigar
    longer = max(len(a), len(b))
    # Each array is sized for the worst case. Pages that are never written take no memory.
    gaps = np.empty((len(cigar) // 2, _CUT + 1), np.int64)
    cells, text = np.empty(8 * longer, np.int32), np.empty(2 * (len(a) + len(b)), np.uint8)
    join = _join if one_off and longer <= _LONGEST_INTERPRETED else _compiled_join
    size = join(a, b, np.frombuffer(cigar.encode(), np.uint8), gaps, cells, text)
    return cigar if size == _NONE else text[:size].tobytes().decode()


def _join(a: Letters, b: Letters, cigar: Letters, gaps: _Gaps, cells: Ints, text: Letters) -> int:
    """Write the new CIGAR to `text`. Return its size, or NONE if nothing was joined."""
    given = _read_gaps(cigar, gaps)
    zero = int(np.int64(0))  # For a literal 0, Numba would compile the callee a second time.
    count = _push_and_merge(a, b, gaps, zero, zero, given)
    count = _reduce_groups(a, b, gaps[:count], cells)
    return _write_cigar(a, b, gaps[:count], cigar, text) if count < given else _NONE


_compiled_join = kernel(_join)


@inner_or_python
def _set_gap(gaps: _Gaps, gap: int, i: int, j: int, g: int, shift: int) -> None:
    row = gaps[gap]
    row[_I], row[_J], row[_G], row[_SHIFT] = i, j, g, shift
    row[_FROM], row[_TO], row[_CUT] = _NONE, _NONE, 0


@inner_or_python
def _copy_gap(gaps: _Gaps, target: int, gap: int) -> None:
    for column in range(_CUT + 1):
        gaps[target, column] = gaps[gap, column]


@inner_or_python
def _gap_end(gaps: _Gaps, gap: int) -> tuple[int, int, int]:
    """Return i, j and g after a gap."""
    shift = gaps[gap, _SHIFT]
    return gaps[gap, _I] + max(shift, 0), gaps[gap, _J] - min(shift, 0), gaps[gap, _G] + abs(shift)


@inner_or_python
def _read_gaps(cigar: Letters, gaps: _Gaps) -> int:
    """Fill the table of gaps from a CIGAR, and return how many gaps there are."""
    i = j = g = length = count = start = 0
    for place in range(len(cigar)):
        symbol = np.int64(cigar[place])
        if symbol <= _NINE:
            length = int(10 * length + symbol - _ZERO)
            continue
        # To avoid a branch, every run is written. The next run overwrites it if it is not a gap.
        _set_gap(gaps, count, i, j, g, length if symbol == _DELETE else -length)
        gaps[count, _FROM], gaps[count, _TO] = start, place + 1
        is_gap = (symbol == _INSERT) | (symbol == _DELETE)
        count, start = count + is_gap, place + 1 if is_gap else start
        i += length * (symbol != _INSERT)
        j += length * (symbol != _DELETE)
        g += length * (symbol != _EQUAL)
        length = 0
    return count


@inner_or_python
def _push_and_merge(a: Letters, b: Letters, gaps: _Gaps, count: int, first: int, end: int) -> int:
    """Append gaps[first:end] to gaps[:count], and return the new count.

    Each gap is merged with those before it for as long as that is possible.
    """
    for gap in range(first, end):
        _copy_gap(gaps, count, gap)
        while count > 0 and gaps[count, _SHIFT] != 0 and _merge_gaps(a, b, gaps, count - 1, count):
            count -= 1
        # A gap of length 0 is dropped. It is left when an insertion and a deletion cancel out.
        count += gaps[count, _SHIFT] != 0
    return count


@inner_or_python
def _merge_gaps(a: Letters, b: Letters, gaps: _Gaps, gap: int, last: int) -> bool:
    """Try to replace the gaps from `gap` to `last` by one of the same cost, in the row `gap`.

    The letters between them must then be paired without gaps: `left` pairs before the new gap, and
    `right` pairs after it. To keep the cost, those pairs must have exactly `spare` substitutions.
    """
    i, j, g = gaps[gap, _I], gaps[gap, _J], gaps[gap, _G]
    i_end, j_end, g_end = _gap_end(gaps, last)
    shift, between = (i_end - i) - (j_end - j), min(i_end - i, j_end - j)
    spare = g_end - g - abs(shift)
    if between >= 2 * _PREVIEW:
        # Wherever the gap goes, the first few pairs lie left of it or the last few right of it.
        least = min(
            _count_substitutions(a, b, i, j),
            _count_substitutions(a, b, i_end - _PREVIEW, j_end - _PREVIEW),
        )
        if least > spare:
            return False
    left = right = left_cost = right_cost = 0
    while left < between and left_cost + (a[i + left] != b[j + left]) <= spare:
        left_cost += a[i + left] != b[j + left]
        left += 1
    while left + right < between and right_cost <= spare:
        right += 1
        right_cost += a[i_end - right] != b[j_end - right]
        while left > 0 and left_cost + right_cost > spare:
            left -= 1
            left_cost -= a[i + left] != b[j + left]
    if left_cost + right_cost != spare:
        return False
    _set_gap(gaps, gap, i + left, j + left, g + left_cost, shift)
    return True


@inner_or_python
def _count_substitutions(a: Letters, b: Letters, i: int, j: int) -> int:
    """Count the substitutions in the `_PREVIEW` pairs from (i, j) on, without branching."""
    count = 0
    for step in range(_PREVIEW):
        count += a[np.uint64(i + step)] != b[np.uint64(j + step)]
    return count


@inner_or_python
def _reduce_groups(a: Letters, b: Letters, gaps: _Gaps, cells: Ints) -> int:
    """Reduce each group, move the remaining gaps to the front, and return how many they are."""
    count = first = 0
    while first < len(gaps):
        end = first + 1
        while end < len(gaps) and _continues_group(gaps, end):
            end += 1
        left = _reduce_group(a, b, gaps[first:end], cells)
        if left == _NONE:
            continue
        if left < end - first:
            count = _push_and_merge(a, b, gaps, count, first, first + left)
        else:
            for gap in range(first, end):
                _copy_gap(gaps, count, gap)
                count += 1
        first = end
    return count


@inner_or_python
def _continues_group(gaps: _Gaps, gap: int) -> bool:
    """Tell whether a gap belongs to the same group as the gap before it."""
    alike = (gaps[gap, _SHIFT] > 0) == (gaps[gap - 1, _SHIFT] > 0)
    near = gaps[gap, _I] - _gap_end(gaps, gap - 1)[0] <= _NEAR
    return bool(alike & near & (gaps[gap, _CUT] == 0))


@inner_or_python
def _reduce_group(a: Letters, b: Letters, gaps: _Gaps, cells: Ints) -> int:
    """Replace a group by the fewest gaps, in its first rows, and return how many they are.

    If the group has to be split first, mark where in the column CUT and return NONE.
    """
    if len(gaps) <= 2:  # If two gaps could be one, they have been merged already.
        return len(gaps)
    substitutions = 0
    for gap in range(1, len(gaps)):
        gaps[gap, _CUT] = gaps[gap, _G] > _gap_end(gaps, gap - 1)[2]
        substitutions += gaps[gap, _CUT]
    if substitutions:
        return 1 if _merge_gaps(a, b, gaps, 0, len(gaps) - 1) else _NONE
    left = _fewest_gaps(a, b, gaps, cells)
    if left == _NONE:
        gaps[_best_cut(gaps), _CUT] = 1
    return left


@inner_or_python
def _best_cut(gaps: _Gaps) -> int:
    """Return the gap at which to split a group.

    It is the gap in the middle half that follows the longest run of matches, because that run is
    the least likely to be there by chance.
    """
    best, most = 1, 0
    for gap in range(len(gaps) // 4 + 1, len(gaps) - len(gaps) // 4):
        matches = gaps[gap, _I] - _gap_end(gaps, gap - 1)[0]
        if matches > most:
            best, most = gap, matches
    return best


@inner_or_python
def _fewest_gaps(a: Letters, b: Letters, gaps: _Gaps, cells: Ints) -> int:
    """Replace a group by the fewest gaps and return their number, or NONE if that takes too long.

    The group aligns a `short` stretch of one sequence to a `long` stretch of the other, so `short`
    must be put together from the fewest pieces of `long`, in order. `cells` holds a table with a
    row for each number of gaps and a column for each number of letters that they skip. An entry
    says how many letters of `short` can be matched that way.
    """
    i, j = gaps[0, _I], gaps[0, _J]
    i_end, j_end, _ = _gap_end(gaps, len(gaps) - 1)
    short, long = (b[j:j_end], a[i:i_end]) if gaps[0, _SHIFT] > 0 else (a[i:i_end], b[j:j_end])
    width, budget = len(long) - len(short) + 1, 4 * _MOST_GAPS * len(long)
    # After the last gap, the rest of `short` must equal the end of `long`. So at least `needed`
    # letters must be matched before that gap.
    needed = len(short)
    while needed > 0 and short[needed - 1] == long[needed + width - 2]:
        needed -= 1
    zero = int(np.int64(0))
    cells[:width] = _extend_match(short, long, zero, zero)
    for count in range(2, len(gaps)):
        if count > _MOST_GAPS or count * width > len(cells) or budget < 0:
            return _NONE
        row = cells[(count - 1) * width :]
        budget = _add_a_gap(short, long, cells[(count - 2) * width :], row, budget)
        if budget >= 0 and row[width - 2] >= needed:
            _trace_back(gaps, count, cells, width)
            return count
    return len(gaps) if budget >= 0 else _NONE


@inner_or_python
def _extend_match(short: Letters, long: Letters, matched: int, skipped: int) -> int:
    """Return how many letters of `short` are matched after following equal letters onwards."""
    while matched < len(short) and short[matched] == long[matched + skipped]:
        matched += 1
    return matched


@inner_or_python
def _add_a_gap(short: Letters, long: Letters, before: Ints, row: Ints, budget: int) -> int:
    """Fill a row of the table from the row before it, and return what is left of the budget.

    The budget counts compared letters. It keeps a repeat from taking quadratic time.
    """
    row[0] = before[0]
    for skipped in range(1, len(long) - len(short)):
        start = int(np.int64(before[skipped - 1]))
        matched = _extend_match(short, long, start, skipped)
        row[skipped] = max(row[skipped - 1], matched)
        budget -= matched - start
        if budget < 0:
            break
    return budget


@inner_or_python
def _trace_back(gaps: _Gaps, count: int, cells: Ints, width: int) -> None:
    """Write the `count` gaps that the table in `cells` has found, from the last to the first."""
    i, j, g, deletes = gaps[0, _I], gaps[0, _J], gaps[0, _G], gaps[0, _SHIFT] > 0
    after = width - 1
    for gap in range(count - 1, -1, -1):
        row, skipped = cells[gap * width :], after - 1
        while skipped > 0 and row[skipped - 1] == row[skipped]:
            skipped -= 1
        matched = row[skipped]
        if deletes:
            _set_gap(gaps, gap, i + matched + skipped, j + matched, g + skipped, after - skipped)
        else:
            _set_gap(gaps, gap, i + matched, j + matched + skipped, g + skipped, skipped - after)
        after = skipped


@inner_or_python
def _write_cigar(a: Letters, b: Letters, gaps: _Gaps, cigar: Letters, text: Letters) -> int:
    """Write a CIGAR, copying from the old one wherever no gap has moved. Return its size."""
    size = i = j = gap = end = 0
    while gap < len(gaps):
        start = end
        while gap < len(gaps) and gaps[gap, _FROM] == end != _NONE:
            gap, end = gap + 1, gaps[gap, _TO]
        if start < end:
            source, target = cigar[start:end], text[size:]
            for place in range(len(source)):
                target[place] = source[place]
            size += len(source)
        else:
            size = _write_pairs(a[i : gaps[gap, _I]], b[j:], text, size)
            shift = gaps[gap, _SHIFT]
            size = _write_run(text, size, abs(shift), _DELETE if shift > 0 else _INSERT)
            gap, end = gap + 1, gaps[gap, _TO]
        i, j, _ = _gap_end(gaps, gap - 1)
    return _write_pairs(a[i:], b[j:], text, size)


@inner_or_python
def _write_pairs(a: Letters, b: Letters, text: Letters, size: int) -> int:
    """Append the runs of = and X that pair all of `a` with `b`. Return the text's new size."""
    start = 0
    for end in range(1, len(a) + 1):
        equal = a[end - 1] == b[end - 1]
        if end == len(a) or (a[end] == b[end]) != equal:
            size = _write_run(text, size, end - start, _EQUAL if equal else _SUBSTITUTE)
            start = end
    return size


@inner_or_python
def _write_run(text: Letters, size: int, length: int, symbol: int) -> int:
    """Append one run, such as 12D, and return the text's new size."""
    digits, rest = 1, length
    while rest >= 10:
        digits, rest = digits + 1, rest // 10
    for place in range(size + digits - 1, size - 1, -1):
        text[place], length = _ZERO + length % 10, length // 10
    text[size + digits] = symbol
    return size + digits + 1
