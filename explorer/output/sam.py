"""SAM and PAF. A is the reference, or target, and B is the query."""

import hashlib
import re
import sys
from array import array
from collections.abc import Callable, Iterable, Iterator
from tempfile import SpooledTemporaryFile
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from engine import Result
from engine.files import software
from engine.running import cost_in_words
from engine.sequences import count_columns
from explorer.output import Alignment, is_affine

if TYPE_CHECKING:
    from engine.bucketing import Hit, Index

# What SAM allows in the names of both references and queries.
_NOT_IN_NAMES = re.compile(r"[^0-9A-Za-z!#$%&*+./:;=?^_|~-]")
_LONGEST_NAME = 240  # SAM allows 254 characters. This leaves room for a prefix and a suffix.
_UNMAPPED, _REVERSED, _SECONDARY = 4, 16, 256  # Bits of SAM's column FLAG.
_NO_QUALITY = 255  # In SAM and PAF, this mapping quality means that none is available.
_IN_MEMORY = 1 << 24  # The waiting records move from memory to disk once they take this many bytes.


def as_sam(
    alignments: Iterable[Alignment], notify: Callable[[str], object] = lambda _: None
) -> Iterator[str]:
    """Yield a SAM file. Nothing is yielded until the last alignment has been read.

    The header must list all references, and only a read's best alignment may be primary. Both are
    known only at the end, so the records wait in a temporary file.
    """
    references, reads = _References(), _Reads()
    with SpooledTemporaryFile(_IN_MEMORY, "w+", encoding="ascii", newline="") as records:
        for (a_name, b_name), a, b, result in alignments:
            reads.add(_safe_name(b_name), b, result)
            if result.strand == "-" or result.rotation:  # SEQ must hold B as it was aligned.
                b = result.rows()[1].replace("-", "")
            if result.end > result.start:
                flag = _REVERSED if result.strand == "-" else 0
                name = references.add(a_name, a)
                place = (flag, name, result.start + 1, _NO_QUALITY, result.cigar)
            else:  # SAM does not allow an empty reference, so the read is written as unmapped.
                place = (_UNMAPPED, "*", 0, 0, "*")
            letters = b if b and fits_seq(b) else "*"
            edits = result.edits + (_matched_n(b, result.cigar) if letters != "*" else 0)
            records.write(
                _row(_safe_name(b_name), *place, "*", 0, 0, letters, "*", *_tags(edits, result))
            )
        yield _row("@HD", "VN:1.6", "SO:unsorted")
        for name, length in references.lengths.items():
            yield _row("@SQ", f"SN:{name}", f"LN:{length}")
        yield _row("@PG", f"ID:{software.NAME}", f"PN:{software.NAME}", f"VN:{software.version()}")
        is_secondary, namesakes = reads.ranked()
        if namesakes:
            notify(
                "Some different reads share a name, and SAM takes them for one read with several "
                "primary lines. Give each read a name of its own."
            )
        records.seek(0)
        marks = iter(is_secondary)
        while lines := records.readlines(1 << 20):
            yield "".join(_as_secondary(line) if next(marks) else line for line in lines)


def _as_secondary(line: str) -> str:
    name, flag, rest = line.split("\t", 2)
    return f"{name}\t{int(flag) | _SECONDARY}\t{rest}"


def fits_seq(letters: str) -> bool:
    """Return whether SAM's SEQ can hold these letters. htslib silently turns others into N."""
    return not letters.encode().translate(None, b"ACGTMRWSYKVHDBN")


def _matched_n(b: str, cigar: str) -> int:
    """Count the pairs of N and N. They cost nothing here, but SAM's tag NM counts them as edits."""
    if "N" not in b:
        return 0
    count = j = 0
    for length, operation in re.findall(r"(\d+)([=XI])", cigar):
        if operation == "=":
            count += b.count("N", j, j + int(length))
        j += int(length)
    return count


def as_paf(alignments: Iterable[Alignment]) -> Iterator[str]:
    """Yield a PAF line for each alignment, with its edits as NM and the CIGAR as cg."""
    for (a_name, b_name), a, b, result in alignments:
        same, edits = count_columns(result.cigar, b"="), result.edits
        query = _safe_name(b_name), len(b), 0, len(b), result.strand
        target = _safe_name(a_name), len(a), result.start, result.end
        tags = *_tags(edits, result), f"cg:Z:{result.cigar}"
        yield _row(*query, *target, same, same + edits, _NO_QUALITY, *tags)


def _tags(edits: int, result: Result) -> list[str]:
    comment = [] if result.optimal else [f"CO:Z:not optimal: {cost_in_words(result)}"]
    rotation = [f"ro:i:{result.rotation}"] if result.rotation else []
    # A higher AS is better, so a cost is written as a negative score, as WFA does.
    score = [f"AS:i:{-result.distance}"] if is_affine(result) else []
    return [f"NM:i:{edits}", *score, *rotation, *comment]


class _Reads:
    """Chooses each read's primary line. A read is identified by its name and its letters."""

    def __init__(self) -> None:
        # Store three integers for each line, since a dictionary of millions of reads takes
        # gigabytes.
        self._lines = array("q")

    def add(self, name: str, letters: str, result: Result) -> None:
        # An unmapped line ranks below every mapped one.
        cost = result.distance if result.end > result.start else sys.maxsize
        self._lines.extend((hash(name), hash(letters), cost))

    def ranked(self) -> tuple[NDArray[np.bool_], bool]:
        """Return which lines are secondary, and whether different reads share a name.

        The primary line is the one of least cost, and of equal ones the first.
        """
        names, letters, costs = np.frombuffer(self._lines, np.int64).reshape(-1, 3).T
        order = np.lexsort((costs, letters, names))
        same_name, same_letters = (x[order[1:]] == x[order[:-1]] for x in (names, letters))
        is_secondary = np.zeros(len(order), np.bool_)
        is_secondary[order[1:]] = same_name & same_letters
        return is_secondary, bool((same_name & ~same_letters).any())


class _References:
    """Gives each reference a unique name. Different sequences called x become x, x.2 and x.3."""

    def __init__(self) -> None:
        self.lengths: dict[str, int] = {}
        self._known: dict[tuple[str, bytes], str] = {}
        self._suffixes: dict[str, int] = {}

    def add(self, name: str, letters: str) -> str:
        unique = name = _safe_name(name)
        key = name, hashlib.blake2b(letters.encode(), digest_size=16).digest()
        if key not in self._known:
            while unique in self.lengths:
                self._suffixes[name] = self._suffixes.get(name, 1) + 1
                unique = f"{name}.{self._suffixes[name]}"
            self._known[key], self.lengths[unique] = unique, len(letters)
        return self._known[key]


def _safe_name(name: str) -> str:
    """Return a name that SAM allows and no spreadsheet takes for a formula."""
    return _not_a_formula(_NOT_IN_NAMES.sub("_", name[:_LONGEST_NAME]))


def _not_a_formula(name: str) -> str:
    return name if name[:1].isalnum() or name.startswith("_") else f"_{name}"


def _row(*fields: object) -> str:
    return "\t".join(map(str, fields)) + "\n"


def hit_as_paf(index: "Index", name: str, length: int, hit: "Hit", cigar: str | None = None) -> str:
    """Return the PAF line of one hit of `find`. `name` and `length` are those of the read."""
    # Without a CIGAR the number of equal columns is unknown, so report its lower bound.
    if cigar is None:
        same = max(hit.end - hit.start, hit.read_end - hit.read_start) - hit.distance
    else:
        same = count_columns(cigar, b"=")
    fields = [
        *(_not_a_formula(name), length, hit.read_start, hit.read_end, hit.strand),
        *(_not_a_formula(index.names[hit.record]), index.lengths[hit.record], hit.start, hit.end),
        *(same, same + hit.distance, hit.quality),
        f"tp:A:{'P' if hit.primary else 'S'}",
        f"NM:i:{hit.distance}",
        f"cm:i:{hit.votes}",
        f"lr:f:{hit.log_ratio:.1f}",
        *([f"cg:Z:{cigar}"] if cigar else []),
    ]
    return "\t".join(map(str, fields)) + "\n"
