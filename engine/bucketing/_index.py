"""`Index` and `Hit`, the public interface of DSB-SA, which places noisy reads in a reference.

Building an index takes steps 1 to 3, and finding a read steps 4 and 5:

1. `_error_model.py` turns the error rate into the probabilities of alignment columns.
2. `_graph.py` selects the buckets, with thresholds from `_threshold_choice.py`.
3. `_bucket_table.py` puts every offset of the reference into its buckets.
4. `_votes.py` counts the read's collisions on each diagonal, to find candidate places.
5. `_likelihood.py` verifies each candidate. `_read_search.py` runs these last two steps.
"""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from engine._baselines.band import edit_distance
from engine._errors import InputError
from engine._letters import as_array
from engine._limits import Limits, checked_limits, exceeded
from engine._notice import Notice
from engine._progress import Monitor, Progress
from engine._record import Record
from engine._strands import both_strands
from engine.bucketing._bucket_table import fill_buckets
from engine.bucketing._checks import checked_integer
from engine.bucketing._collisions import Collisions, list_collisions
from engine.bucketing._error_model import model_for, odds_for
from engine.bucketing._graph import buckets_for, kmer_buckets
from engine.bucketing._likelihood import TwoWayText
from engine.bucketing._nodes import LONGEST
from engine.bucketing._placements import Placement, overlap
from engine.bucketing._read_search import LONGEST_PIECE, IndexedReference, place_read
from engine.bucketing._reference import join_records, nucleotides
from engine.bucketing._threshold_choice import choose_thresholds
from engine.bucketing._thresholds import Rates, Thresholds

_HIGHEST_QUALITY = 60  # The highest mapping quality that a hit can have.


@dataclass(frozen=True, kw_only=True)
class Hit:
    """A part of a read, and the place in the reference that it aligns to.

    `Index.find` returns these. As in PAF, ranges count from 0 and exclude their end.

    - `record`: the reference's record, as an index into `Index.names`.
    - `start`, `end`: the range in that record.
    - `strand`: "+", or "-" if it is the read's reverse complement that aligns.
    - `read_start`, `read_end`: the range in the read as it was given, on either strand.
    - `votes`: the number of collisions that lay near one diagonal, and so led to this hit. A read
      is searched in pieces of up to 1,000 letters, and this counts only one piece.
    - `distance`: the edit distance between the two ranges.
    - `log_ratio`: ln(P(X, Y) / (P(X) P(Y))), the evidence that the two ranges are related.
    - `primary`: False if a likelier hit covers more than half of this part of the read.
    - `quality`: how far `log_ratio` is above that of the best other hit for this part of the read,
      or above 0 if there is none. It is clipped to the range 0 to 60.

    >>> from engine.bucketing import Index, simulate
    >>> reference = simulate(20_000, 0, 0.1).reference
    >>> [hit] = Index([reference], 0.1).find(reference.sequence[500:800])
    >>> hit.start, hit.end, hit.strand, hit.distance, hit.primary, hit.quality
    (500, 800, '+', 0, True, 60)
    """

    record: int
    start: int
    end: int
    strand: str
    read_start: int
    read_end: int
    votes: int
    distance: int
    log_ratio: float
    primary: bool
    quality: int


class Index:
    """An index of a DNA or RNA reference, in which noisy reads can be found (DSB-SA).

    Arguments:

    - `reference`: one sequence, or an iterable of records such as `engine.read` yields.
    - `error_rate`: the expected share of an alignment's columns that are errors, from 0.01 to 0.5.
      If in doubt, guess high.
    - `read_length`: the length of the shortest reads that should be found as reliably as long ones,
      from 20 up. A lower value gives more sensitive buckets and a slower search.
    - `thresholds`: the `Thresholds` that select the buckets, with a `depth` of at most 12. None
      chooses them from the error rate, the read length and the reference's length.
    - `k`: use exact k-mers of this length, from 4 to 11, in place of buckets. It cannot be combined
      with `thresholds`.
    - `limits`: a `Limits`, which later searches obey too. `length` bounds the whole reference and
      each read, `states` the decision graph, and `matches` the result of `collisions`.
    - `progress`, `cancel`: as for `engine.align`.

    Attributes:

    - `names`, `lengths`: the name and the length of each record. A lone sequence is named
      "reference".
    - `starts`: where each record begins, in the coordinates that `collisions` uses.
    - `thresholds`: the `Thresholds` in use, or None if `k` was given.
    - `rates`: the `Rates` of the buckets.
    - `slope`: the expected number of letters of the reference per letter of a read.
    - `notices`: what was changed in the reference, and whether much of it cannot be searched.

    Bad input raises `InputError`, and exceeding a limit raises `LimitError`. Threads may share an
    index. The index leaves out N and the other ambiguity codes, and also very frequent repeats. So
    a read that lies wholly inside such a repeat is not found.

    >>> import engine
    >>> from engine.bucketing import Index, simulate
    >>> reference, reads = simulate(20_000, 1, error_rate=0.2, seed=1)
    >>> index = Index([reference], 0.2)
    >>> index.names, index.lengths
    (('reference',), (20000,))
    >>> hit = index.find(reads[0].sequence)[0]
    >>> engine.align(*index.pair(reads[0].sequence, hit)).distance == hit.distance
    True
    """

    names: tuple[str, ...]
    lengths: tuple[int, ...]
    starts: tuple[int, ...]
    thresholds: Thresholds | None
    rates: Rates
    slope: float
    notices: tuple[Notice, ...]

    def __init__(
        self,
        reference: str | bytes | Iterable[Record],
        error_rate: float,
        *,
        read_length: int = 700,
        thresholds: Thresholds | None = None,
        k: int | None = None,
        limits: Limits | None = None,
        progress: Callable[[Progress], object] | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        model, monitor = model_for(error_rate), Monitor(progress, cancel)
        piece = min(checked_integer("The read length", read_length, 20, 2**63), LONGEST_PIECE)
        self._limits = limits = checked_limits(limits)
        if k is not None and thresholds is not None:
            raise InputError("Give thresholds or k, not both.")
        monitor.report("Reading the reference", 0)
        joined = join_records(reference, limits)

        if k is not None:
            nodes, self.rates = kmer_buckets(model, checked_integer("k", k, 4, LONGEST - 1))
        else:
            if thresholds is None:
                thresholds, buckets, *_ = choose_thresholds(
                    model, len(joined.codes), piece, limits, monitor
                )
            else:
                buckets = buckets_for(model, thresholds, limits)
            nodes, self.rates = buckets.all_nodes(limits), buckets.rates
        if not len(nodes):
            raise InputError(
                "These thresholds accept no bucket: use a lower value for 'accept' or 'prune'."
            )
        monitor.report("Filling buckets", 0)
        table, repetitive_share = fill_buckets(nodes, joined.codes)
        odds = odds_for(model, joined.gc_share())
        self._indexed = IndexedReference(
            joined, TwoWayText.of(joined.codes), table, odds, model.slope
        )

        self.names, self.thresholds, self.slope = joined.names, thresholds, model.slope
        self.starts = tuple(joined.starts[:-1].tolist())
        self.lengths = tuple((joined.starts[1:] - joined.starts[:-1] - 1).tolist())
        self.notices = joined.notices
        if repetitive_share >= 0.05:
            message = f"{repetitive_share:.0%} of the reference is too repetitive to seed a hit."
            self.notices += (
                Notice(message, "repetitive_reference", share=float(repetitive_share)),
            )
        elif not len(table.ranges):
            message = "The reference has too few A, C, G and T in a row to seed a hit."
            self.notices += (Notice(message, "no_seeds"),)

    def find(
        self,
        read: str | bytes,
        *,
        progress: Callable[[Progress], object] | None = None,
        cancel: threading.Event | None = None,
    ) -> list[Hit]:
        """Return a `Hit` for each place where part of the read aligns, with the likeliest first.

        `read` is a DNA or RNA sequence, and both its strands are searched. The list has at most 500
        hits, and is empty if nothing is found. A random read has about a 1 in 10,000 chance of a
        hit. `progress` and `cancel` are as for `engine.align`.
        """
        strands, monitor = self._strands(read), Monitor(progress, cancel)
        placements = place_read(self._indexed, strands, monitor) if strands[0] else []
        return [self._hit(placement, placements, strands, monitor) for placement in placements]

    def collisions(
        self,
        read: str | bytes,
        *,
        progress: Callable[[Progress], object] | None = None,
        cancel: threading.Event | None = None,
    ) -> Collisions:
        """Return every collision of `read` with the reference, on both strands, as `Collisions`.

        Raise `LimitError` if there are more than the index's `Limits.matches`. `progress` and
        `cancel` are as for `engine.align`.
        """
        return list_collisions(
            self._indexed, self._strands(read), self._limits, Monitor(progress, cancel)
        )

    def pair(self, read: str | bytes, hit: Hit) -> tuple[str, str]:
        """Return the letters of a hit's two ranges, as the A and B for `engine.align`.

        `hit` must be one that `find` returned for this `read`. A is from the reference. B is from
        the read, and is reverse complemented if the hit is on strand "-".
        """
        start = self.starts[hit.record]
        a = self._indexed.reference.letters[start + hit.start : start + hit.end]
        b = both_strands(self._strands(read)[0][hit.read_start : hit.read_end])[hit.strand == "-"]
        return a.decode(), b.decode()

    def _strands(self, read: str | bytes) -> tuple[bytes, bytes]:
        letters, _ = nucleotides(read, "to find")
        if len(letters) > self._limits.length:
            raise exceeded(self._limits, "length")
        return both_strands(letters)

    def _hit(
        self,
        placement: Placement,
        placements: list[Placement],
        strands: tuple[bytes, bytes],
        monitor: Monitor,
    ) -> Hit:
        """Turn a placement into a `Hit`, ranking it against the others for its part of the read."""
        i, i_end, j, j_end, log_ratio = placement.span
        a, b = self._indexed.reference.letters[i:i_end], strands[placement.strand][j:j_end]
        length = len(strands[0])
        part = placement.on_read(length)
        rivals = [
            other
            for other in placements
            if other is not placement and 2 * overlap(part, other.on_read(length)) > len(b)
        ]
        lead = log_ratio - (rivals[0].span.log_ratio if rivals else 0)
        return Hit(
            record=placement.record,
            start=i - self.starts[placement.record],
            end=i_end - self.starts[placement.record],
            strand="+-"[placement.strand],
            read_start=part[0],
            read_end=part[1],
            votes=placement.votes,
            distance=edit_distance(as_array(a), as_array(b), monitor),
            log_ratio=log_ratio,
            primary=not rivals or placements.index(placement) < placements.index(rivals[0]),
            quality=min(max(int(lead), 0), _HIGHEST_QUALITY),
        )
