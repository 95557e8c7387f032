"""The stretches of A that make a pair hard for A*, and why.

They are found along an optimal alignment whose gaps have been joined. The seed heuristic counts at
most r edits for each seed of k letters, and those edits are said to be *foreseen*.

- *Indels and noise* are where edits come too fast. Each pair of aligned letters has an *allowance*
  of max(r / k, min(1.5 * median + 0.02, 0.2)) edits, where `median` is the median rate of edits
  along the alignment. For r / k = 1 / 12 and a median of 0.1, that is 0.17. A stretch counts once
  its edits exceed its allowance by 2 ln(n + m), which is 20 for two sequences of 10,000 letters.
  It ends where this surplus peaks, before the surplus falls by that amount again. The stretch is an
  indel if the difference between its lengths in A and B is over half of its edits, so an indel that
  is scattered in pieces still counts as an indel.
- *Inversions* are looked for in each indel and each noisy stretch of DNA or RNA. An inversion is a
  stretch of A that B has at the same place as its reverse complement. A chain of shared k-mers
  finds it, and aligning outwards from the chain finds its ends. An indel or noise next to it is
  listed on its own.
- *Repeats* are stretches of about 50 letters or more in which many k-mers have four or more copies
  in B. These k-mers are too long to have so many copies by chance. An indel or noise that lies
  mostly in a repeat is part of that repeat.

The list is ordered by an estimate of A*'s time, worst first. With u = edits - foreseen, the
estimate is u**2 for an indel or a repeat, and 3 * u**2 for noise or an inversion. A repeat adds
4 * matches * copies, where `copies` is how often B has each of its k-mers. So noise with u = 60
(10,800) ranks above an indel with u = 100 (10,000).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine._cigar_runs import parse_cigar
from engine._kmers import hashed_kmers
from engine._letters import are_nucleotides, as_array
from engine._limits import Limits
from engine._placement.anchors import Places, information_per_letter, kmer_length
from engine._placement.inversions import Box, find_inversion
from engine._progress import Monitor
from engine._replay.recorded_run import RecordedRun

Cause: TypeAlias = Literal["indel", "inversion", "noise", "repeat"]

_SHORTEST_PAIR = 100  # A pair with fewer letters is cheap everywhere, so it has no hot spots.
_NOISY = 0.2  # More edits per letter than this count as noise, even if the whole pair has them.
_WINDOW = 200  # The pair's usual rate of edits is the median over windows of this many letters.
_STRIDE = 4  # To find repeats, every fourth k-mer of A is looked up in B.
_FEWEST_COPIES = 4  # A k-mer belongs to a repeat if B has at least this many copies of it.
_SHORTEST_REPEAT = 48  # A repeat has at least about this many letters.


@dataclass(frozen=True, kw_only=True)
class HotSpot:
    """A stretch of A that is costly for A*. `Trace.hot_spots` returns a list of them.

    Attributes:
        start: Where the stretch starts in A, counted from 0.
        end: Where it ends, so that it is a[start:end]. An insertion has no letters in A, so its
            stretch is one letter beside it.
        cause: "indel", "inversion", "noise" or "repeat".
        b_start: The position in B that is aligned to `start`.
        b_end: The position in B that is aligned to `end`.
        edits: How many edits the alignment has in the stretch.
        foreseen: How many of those edits the seed heuristic counts. The others make A* search
            widely.
        description: A phrase for people, which gives the cause, the size and the place.

    Example:
        >>> import engine
        >>> a, _ = engine.generate(1000, 0)
        >>> (spot,) = engine.trace(a, a[:400] + a[600:]).hot_spots()
        >>> spot.cause, spot.end - spot.start, spot.edits
        ('indel', 200, 200)
    """

    start: int
    end: int
    cause: Cause
    b_start: int
    b_end: int
    edits: int
    foreseen: int
    description: str


class _Path(NamedTuple):
    """The states (i, j) between the runs of an alignment, and the cost g up to each."""

    i: Places
    j: Places
    g: Places

    def at(self, i: int) -> tuple[int, int, int]:
        """Return i, j and g at the point where the path first reaches column i."""
        after = int(self.i.searchsorted(i))
        back = int(self.i[after]) - i
        j, g = (x[after] - back * (x[after] > x[after - 1]) for x in (self.j, self.g))
        return i, int(j), int(g)


class _Stretch(NamedTuple):
    """A part of the alignment that may become a hot spot."""

    cause: Cause
    first: tuple[int, int, int]  # i, j and g where it starts
    last: tuple[int, int, int]
    copies: float = 0  # for a repeat, the mean number of copies that its k-mers have in B
    shift: int = 0  # for an indel, the letters that it deletes, or minus those that it inserts

    @property
    def box(self) -> Box:
        return Box(*self.first[:2], *self.last[:2])


class _Allowance(NamedTuple):
    """How many edits are ordinary in a pair."""

    rate: float  # the ordinary number of edits for each pair of aligned letters
    excess: float  # the most edits beyond that rate that a stretch can have by chance


def hot_spots(trace: RecordedRun, monitor: Monitor | None = None) -> list[HotSpot]:
    """Return the costly stretches of A, worst first."""
    a, b, monitor = trace.a.encode(), trace.b.encode(), monitor or Monitor()
    if not a or not b or max(len(a), len(b)) < _SHORTEST_PAIR:
        return []
    path = _alignment_path(trace, monitor)
    monitor.report("Finding hot spots", 0)
    k, foreseen = trace.options.k, _foreseen_edits(trace, path)
    repeats = list(_repeats(a, b, path))
    monitor.report("Finding hot spots", 0.5)
    repeated = np.zeros(len(a), np.bool_)
    for repeat in repeats:
        repeated[repeat.first[0] : repeat.last[0]] = True
    allowance = _allowance(path, trace.options.r / k)
    edited = _indels_and_noise(path, allowance)
    if are_nucleotides(a) and are_nucleotides(b):
        edited = _with_inversions(a, b, path, edited, allowance, monitor)
    edited = [_at_least_one_letter(each, path) for each in edited]
    edited = [each for each in edited if not _is_mostly_repeat(each, repeated)]
    spots = [(_describe(each, foreseen, k), each.copies) for each in (*edited, *repeats)]
    spots.sort(key=lambda each: -_estimated_work(each[0], each[1], k))
    kept, taken = [], np.zeros(len(a), np.bool_)
    for spot, _ in spots:
        # A spot is left out if worse ones already cover most of it.
        if taken[spot.start : spot.end].mean() <= 0.5:
            kept.append(spot)
            # An inversion hides nothing, since an insertion beside it may be shown on its letters.
            taken[spot.start : spot.end] |= spot.cause != "inversion"
    return kept


def _is_mostly_repeat(stretch: _Stretch, repeated: NDArray[np.bool_]) -> bool:
    """Tell whether a stretch lies mostly in repeats, as when B has extra copies of a unit."""
    (i, j, _), (i_end, j_end, _) = stretch.first, stretch.last
    return 2 * int(repeated[i:i_end].sum()) > max(i_end - i, j_end - j)


def _alignment_path(trace: RecordedRun, monitor: Monitor) -> _Path:
    """Return an optimal path with its gaps joined. Align the pair if the run did not find one."""
    # Imported late, so that `import engine` does not wait for Numba.
    from engine._baselines.run import run_baseline
    from engine._gap_joiner import join_gaps

    a, b = as_array(trace.a), as_array(trace.b)
    cigar = trace.result.cigar if trace.result and trace.result.optimal else None
    if cigar is None:
        cigar = run_baseline("band", a, b, limits=Limits(), monitor=monitor, record=False).cigar
        assert cigar is not None  # No limit can stop band doubling when it is not recorded.
    lengths, operations = parse_cigar(join_gaps(a, b, cigar, one_off=True))
    return _Path(*(np.append(0, (lengths * (operations != x)).cumsum()) for x in b"ID="))


def _foreseen_edits(trace: RecordedRun, path: _Path) -> Places:
    """Return, for each seed, how many edits the seed heuristic counts for the seeds before it."""
    k, r, matches = trace.options.k, trace.options.r, trace.matches
    if len(matches):
        costs = np.full(len(trace.a) // k, r)
        np.minimum.at(costs, matches["i"] // k, matches["cost"])
    else:  # Without matches, assume that each seed matches best where it is aligned.
        g = np.interp(np.arange(0, len(trace.a) + 1, k), path.i, path.g)
        costs = np.minimum(np.diff(g).round().astype(np.int64), r)
    return np.append(0, costs.cumsum())


def _paired_letters(path: _Path) -> Places:
    """Return how many pairs of letters the path has aligned up to each of its states."""
    return np.append(0, np.minimum(np.diff(path.i), np.diff(path.j)).cumsum())


def _allowance(path: _Path, foreseen_rate: float) -> _Allowance:
    """Return the allowance: r / k edits per letter, or more if the whole pair is noisier."""
    paired = _paired_letters(path)
    marks = np.linspace(0, paired[-1], paired[-1] // _WINDOW + 2)
    usual = np.median(np.diff(np.interp(marks, paired, path.g))) / max(marks[1], 1)
    rate = max(foreseen_rate, min(1.5 * usual + 0.02, _NOISY))
    return _Allowance(rate, 2 * math.log(path.i[-1] + path.j[-1]))


def _indels_and_noise(path: _Path, allowance: _Allowance) -> list[_Stretch]:
    """Return the stretches in which edits are more frequent than the allowance."""
    stretches: list[_Stretch] = []
    for run, end in _rises(path.g - allowance.rate * _paired_letters(path), allowance.excess):
        first, last = ((int(path.i[x]), int(path.j[x]), int(path.g[x])) for x in (run, end))
        shift, edits = (last[0] - first[0]) - (last[1] - first[1]), last[2] - first[2]
        stretch = _Stretch("indel" if 2 * abs(shift) > edits else "noise", first, last, shift=shift)
        if stretches and _is_same_noisy_stretch(stretches[-1], stretch):
            stretch = stretch._replace(first=stretches.pop().first)
        stretches.append(stretch)
    return stretches


def _with_inversions(
    a: bytes,
    b: bytes,
    path: _Path,
    stretches: list[_Stretch],
    allowance: _Allowance,
    monitor: Monitor,
) -> list[_Stretch]:
    """Split the inversions out of these stretches, and classify what is left on either side."""
    a, b = a.replace(b"U", b"T"), b.replace(b"U", b"T")
    done, waiting = [], [(stretch, stretch.box) for stretch in stretches]
    while waiting:
        monitor.report("Finding hot spots", 0.5)
        stretch, box = waiting.pop()
        if not (found := find_inversion(a, b, box)):
            done.append(stretch)
            continue
        done.append(_Stretch("inversion", path.at(found.i), path.at(found.i_end)))
        before = Box(min(box.i, found.i), min(box.j, found.j), found.i, found.j)
        after = Box(
            found.i_end, found.j_end, max(box.i_end, found.i_end), max(box.j_end, found.j_end)
        )
        for side in (before, after):
            if rest := _beside_an_inversion(side, path, allowance):
                waiting.append((rest, side))
    return done[::-1]


def _beside_an_inversion(box: Box, path: _Path, allowance: _Allowance) -> _Stretch | None:
    """Return the indel or the noise in a box, or None if its edits are ordinary.

    The alignment scatters an indel over the inversion next to it. So the size of the indel is taken
    from the box, and not from the path.
    """
    first, last = path.at(box.i), path.at(box.i_end)
    in_a, in_b = box.lengths
    shift, edits = in_a - in_b, last[2] - first[2]
    if abs(shift) >= allowance.excess and 2 * abs(shift) > edits:
        return _Stretch("indel", first, last, shift=shift)
    if edits - allowance.rate * min(in_a, in_b) >= allowance.excess:
        return _Stretch("noise", first, last)
    return None


def _at_least_one_letter(stretch: _Stretch, path: _Path) -> _Stretch:
    """Widen an insertion, which has no letters in A, to include one letter of A beside it."""
    if stretch.first[0] < stretch.last[0]:
        return stretch
    if stretch.first[0] > 0:
        return stretch._replace(first=path.at(stretch.first[0] - 1))
    return stretch._replace(last=path.at(1))


def _is_same_noisy_stretch(left: _Stretch, right: _Stretch) -> bool:
    """Tell whether two noisy stretches belong together, being longer than the gap between them."""
    shorter = min(each.last[0] - each.first[0] for each in (left, right))
    return left.cause == right.cause == "noise" and right.first[0] - left.last[0] < shorter


def _rises(heights: NDArray[np.float64], enough: float) -> Iterator[tuple[int, int]]:
    """Yield the first and last index of each stretch over which the heights rise by `enough`.

    A fall of more than `enough` ends a stretch, and so does a fall back to its first height. With
    `enough` = 3, the heights 0, 4, 2, 6, 1 give one stretch, from index 0 to index 3.
    """
    foot = top = 0
    low = high = float(heights[0])
    for index, height in enumerate([*heights.tolist(), -math.inf]):
        if height > high:
            top, high = index, height
        elif height <= low or height < high - enough:
            if high - low >= enough:
                yield foot, top
            foot = top = index
            low = high = height


def _repeats(a: bytes, b: bytes, path: _Path) -> Iterator[_Stretch]:
    """Yield the stretches of A whose k-mers have many copies in B.

    The copies are counted but never listed, so a huge repeat takes no longer than other letters.
    """
    length = kmer_length(information_per_letter(a, b), 64 * len(b))
    known = hashed_kmers(b, length)
    known.sort()
    sought, rows = np.unique(hashed_kmers(a, length)[::_STRIDE], return_inverse=True)
    copies = (known.searchsorted(sought, "right") - known.searchsorted(sought))[rows]
    heights = np.append(0, np.where(copies >= _FEWEST_COPIES, _STRIDE, -_STRIDE / 2).cumsum())
    for foot, top in _rises(heights, _SHORTEST_REPEAT):
        first, last = path.at(foot * _STRIDE), path.at((top - 1) * _STRIDE + length)
        yield _Stretch("repeat", first, last, float(copies[foot:top].mean()))


def _describe(stretch: _Stretch, foreseen_before: Places, k: int) -> HotSpot:
    (start, b_start, g), (end, b_end, g_end) = stretch.first, stretch.last
    length, edits, shift = end - start, g_end - g, stretch.shift
    last_seed = min(-(-end // k), len(foreseen_before) - 1)
    foreseen = min(int(foreseen_before[last_seed] - foreseen_before[start // k]), edits)
    if stretch.cause == "repeat":
        what = f"a repeat of {length:,} letters"
        why = f"its seeds match in about {stretch.copies:,.0f} places each"
    elif stretch.cause == "inversion":
        what = f"an inversion of {length:,} letters"
        why = "B has this stretch as its reverse complement, "
        why += f"and the seeds foresee {foreseen:,} of its {edits:,} edits"
    elif stretch.cause == "noise":
        what = f"noise over {length:,} letters"
        why = f"the seeds foresee {foreseen:,} of its {edits:,} edits"
    else:
        what = f"{'a deletion' if shift > 0 else 'an insertion'} of {abs(shift):,} letters"
        why = f"the seeds foresee {foreseen:,} of these edits"
    return HotSpot(
        start=start,
        end=end,
        cause=stretch.cause,
        b_start=b_start,
        b_end=b_end,
        edits=edits,
        foreseen=foreseen,
        description=f"{what} at {start:,}: {why}",
    )


def _estimated_work(spot: HotSpot, copies: float, k: int) -> float:
    """Estimate what a stretch costs A*, in order to rank the hot spots.

    Each edit that is not foreseen makes the search both wider and wide for longer, so those edits
    count quadratically. In a repeat, each pruned match moves other matches between layers. The
    factors 3 and 4 were fitted to the times of A* on generated pairs with known causes.
    """
    factor = 3 if spot.cause in ("noise", "inversion") else 1
    widening = factor * (spot.edits - spot.foreseen) ** 2
    matches = copies * (spot.end - spot.start) / k
    return widening + 4 * matches * copies
