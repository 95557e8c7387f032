"""The meaning of a column's title in a table: what the column holds, and whether for A or B."""

import re
from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    """What a column holds, according to its title."""

    NAME = auto()  # Names, as in query_id.
    OTHER = auto()  # Neither names nor sequences, as in query_length.
    SEQUENCE = auto()  # Sequences, as in query_seq.
    SIDE = auto()  # The title says only A or B, like "query": sequences, or else their names.
    UNKNOWN = auto()


_KINDS = {
    Kind.NAME: r"(seq)?(name|id|label|accession|header)s?\b",
    Kind.OTHER: r"(gene|sample|species|organism|description|notes?|comments?|type|len(gth)?"
    r"|qual(ity)?|barcode|index|umi|adapter|pam|cigar)\Z",
    Kind.SEQUENCE: r"(seq|sequences?|dna|rna|protein|peptide|oligo|primer)(\b|(?=[ab]\Z))",
}
# A column's *side* says whether it is meant for A (negative) or for B (positive), judging by these
# words in its title. Of two columns, the one with the lower number becomes A. So a column "ref" is
# A even beside a column "a", and "query" is B even beside "b".
_SIDES = {
    -2: "ref refs reference references target subject wt",
    -1: "a 1 s t r",
    1: "b 2 q",
    2: "query queries qry read reads mut mutant",
}
_SIDE_OF = {word: side for side, words in _SIDES.items() for word in words.split()}
# This splits the prefix off a title such as qseqid.
_PREFIX = re.compile(r"\A(ref|query|target|read|[qstr])(?=seq|name|id\Z|len\Z)")


class Title(NamedTuple):
    kind: Kind
    stem: str  # The title without its words for name or sequence, such as "query" for query_id.
    side: int  # Negative for A, positive for B, and 0 if the title does not say.

    @property
    def is_of_sequences(self) -> bool:
        return self.kind in (Kind.SEQUENCE, Kind.SIDE)

    def is_counterpart_of(self, other: "Title") -> bool:
        """Return whether the titles are of the same kind but for opposite sides, like a and b."""
        return self.kind is other.kind and self.side * other.side < 0

    def holds_names_for(self, sequences: "Title") -> bool:
        """Return whether this column would hold the names for the column titled `sequences`."""
        is_same = self.stem == sequences.stem != "" or self.side * sequences.side > 0
        return is_same and (self.kind is Kind.NAME or self.stem == sequences.stem)


def title_of(cell: str) -> Title:
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", cell[:100])
    text = _PREFIX.sub(r"\1 ", " ".join(words).lower())
    is_side = abs(_SIDE_OF.get(text, 0)) == 2 or text in ("a", "b", "s 1", "s 2")
    kinds = (kind for kind, word in _KINDS.items() if re.search(rf"\b{word}", text))
    kind = next(kinds, Kind.SIDE if is_side else Kind.UNKNOWN)
    stem = re.sub(rf"\b({_KINDS[Kind.NAME]}|{_KINDS[Kind.SEQUENCE]})", "", text).split()
    sides = [_SIDE_OF[word] for word in reversed(stem) if word in _SIDE_OF]
    return Title(kind, " ".join(stem), max(sides, key=abs, default=0))


def is_column_title(cell: str) -> bool:
    """Return whether a cell reads as the title of a column of sequences."""
    return title_of(cell).is_of_sequences
