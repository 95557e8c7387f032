"""The search for all reads, and its hits as a table, as PAF, and as a pair for Explore."""

import math
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, NamedTuple

from engine.bucketing import Hit, Index, Thresholds
from engine.bucketing.details import overlap
from engine.running import Monitor
from explorer.app.settings import SETTINGS
from explorer.find.data import Data
from explorer.output.sam import hit_as_paf
from explorer.pairs import DEFAULT_SEARCH, Pair

BUCKETS = ("inexact", "tuned")
_MOST_LISTED = 10  # The table lists at most this many hits of one read.
_LONGEST_NAME = 80
_NOISY = 0.08  # Above this many edits per letter, Explore opens a hit with inexact seed matches.


class Row(NamedTuple):
    read: int
    hit: Hit | None  # A read without hits gets one row, with None.


@dataclass(frozen=True)
class Found:
    data: Data
    index: Index
    hits: list[list[Hit]]  # One list for each read.

    @cached_property
    def rows(self) -> list[Row]:
        rows: list[Row] = []
        for read, hits in enumerate(self.hits):
            rows += [Row(read, hit) for hit in hits[:_MOST_LISTED]] or [Row(read, None)]
        return rows

    @property
    def notices(self) -> list[str]:
        notices = [*self.data.reference.notices, *self.data.reads.notices, *self.index.notices]
        if any(len(hits) > _MOST_LISTED for hits in self.hits):
            notices.append(f"The table lists {_MOST_LISTED} hits of a read; the PAF has them all.")
        return notices

    def table(self) -> dict[str, Any]:
        """Return the table of hits, as data for the browser."""
        return {
            "rows": [self._listed(row) for row in self.rows],
            "reads": len(self.hits),
            "placed": sum(map(bool, self.hits)),
            "records": len(self.index.names),
        }

    def paf(self) -> str:
        return "".join(
            hit_as_paf(self.index, read.name, len(read.sequence), hit)
            for read, hits in zip(self.data.reads.records, self.hits, strict=True)
            for hit in hits
        )

    def to_explore(self, number: int, hit: Hit) -> tuple[Pair, dict[str, Any]]:
        """Return a hit's two ranges, and options that suit them."""
        read = self.data.reads.records[number]
        a, b = self.index.pair(read.sequence, hit)
        names = (
            f"{self.index.names[hit.record][:_LONGEST_NAME]}:{hit.start + 1}-{hit.end}",
            f"{read.name[:_LONGEST_NAME]}:{hit.read_start + 1}-{hit.read_end}({hit.strand})",
        )
        search = dict(DEFAULT_SEARCH)
        if hit.distance > _NOISY * len(a):
            # The errors of real reads come in bursts, so the seeds must be shorter than the mean
            # error rate suggests.
            search |= {"k": max(8, math.ceil(math.log(len(b), 4)) + 1), "r": 2}
        return Pair(a, b, names), search

    def _listed(self, row: Row) -> dict[str, Any]:
        read, hit = self.data.reads.records[row.read], row.hit
        listed = {"name": read.name[:_LONGEST_NAME], "length": len(read.sequence), "hit": None}
        if hit:
            listed["hit"] = asdict(hit) | {"record": self.index.names[hit.record][:_LONGEST_NAME]}
        if self.data.truth:
            _, _, strand, start, end = self.data.truth[row.read]
            found = hit is not None and _is_at(hit, strand, start, end)
            listed["truth"] = {"strand": strand, "start": start, "end": end, "found": found}
        return listed


def find_all(data: Data, error_rate: float, buckets: str, monitor: Monitor) -> Found:
    monitor.report("Growing the decision graph", 0)
    index = Index(
        data.reference.records,
        error_rate,
        thresholds=inexact_thresholds(error_rate) if buckets == "inexact" else None,
        limits=SETTINGS.limits,
        progress=monitor.progress,
        cancel=monitor.cancel,
    )
    reads, hits = data.reads.records, []
    for done, read in enumerate(reads):
        monitor.report(f"Searching for read {done + 1} of {len(reads)}", done / len(reads))
        hits.append(index.find(read.sequence, cancel=monitor.cancel))
    return Found(data, index, hits)


def inexact_thresholds(error_rate: float) -> Thresholds:
    """Return thresholds that give inexact buckets, with a graph that builds in about a second.

    A lower `prune` keeps nodes alive for longer, so that k-mers which differ by an edit can share a
    bucket. It is halved for every 0.05 of error rate above 0.35.
    """
    halvings = max(error_rate - 0.35, 0) / 0.05
    return Thresholds(accept=700, prune=round(0.004 / 2**halvings, 5), depth=10)


def _is_at(hit: Hit, strand: str, start: int, end: int) -> bool:
    """Return whether a hit is at a read's true place, by the same rule as the benchmark.

    The strands must agree, and at least half of the shorter range must lie within the other.
    """
    shared = overlap((hit.start, hit.end), (start, end))
    return hit.strand == strand and 2 * shared >= min(hit.end - hit.start, end - start)
