"""A remark about an input or a result, which people can read and programs can inspect."""

from collections.abc import Mapping
from functools import partial
from types import MappingProxyType
from typing import Any, Self


class Notice(str):
    """A remark about an input or a result: what was changed, assumed or worth a second look.

    A notice is a `str`, so it can be printed, compared and joined like any other text. Its wording
    may change between releases. A program should therefore look at `kind` and `data` instead.

    Attributes:
        kind: What the notice is about, as one of the names below.
        data: The facts in the notice, as a read-only mapping. Its keys depend on the kind. If the
            text ends by advising a flag or a keyword, `reason` is the text without that advice.

    Kinds about the alignment, each with the keys of its data:
        "better_fit" (options, swap, reason): The pair would align far better if the keywords of
            `align` in the tuple `options` were set to True. If `swap` is True, A and B must also
            change places.
        "fallback" (failed, method, limit, reason): The method `failed` gave up, and `method` found
            the alignment instead. `limit` is that of the `LimitError` that stopped the first one.
        "stopped" (limit, reason): A limit cut a trace short. Only `Trace.stopped` is of this kind.
        "ambiguity_codes" (edits): This many edits are between letters that may be equal, such as
            N and A.
        "fit_at_unit_costs" (options): The keywords of `align` in this tuple placed B at unit costs,
            and only then was the pair aligned at the given `Costs`.
        "not_optimal" (cost, distance): Your own heuristic overestimated, so the alignment has
            this `cost`, which is more than the edit `distance`.

    Kinds about the letters. `sequence` is a name such as "A", and lines and positions count from 1:
        "not_nucleotides": Some letters are not codes for DNA or RNA.
        "u_as_t" (sequences): U was read as T in each sequence that this tuple names.
        "gaps_dropped" (sequence, count): This many gap signs were dropped.
        "final_stop_dropped" (sequence): A * at the end was dropped.
        "inner_stops" (sequence, count, position): This many * inside a protein were read as X.
            The first of them is at `position`.
        "notation" (sequence, line): The marks of the 5' and 3' ends were dropped, or ? was read
            as an unknown letter. The place is given by one key, and the other key is None.
        "doubtful_text" (sequence, line): Some text on this line could be read in two ways, for
            example as letters or as a name. `sequence` is None for a line of a file.

    Kinds about a file or pasted text:
        "title_skipped": Text above the first record or above a table was skipped.
        "table_columns" (columns): The sequences were taken from the columns in this tuple. Each
            is named as in the notice, by its quoted title or by its number.
        "lines_joined" (width): Lines without a header were taken to be wrapped at this width.
        "lines_not_joined" (line, width): Each line was read as a sequence, although this line
            could continue the one above it.
        "header_encoding": A header is not UTF-8, and was read as Windows-1252.
        "empty_record" (line): The record on this line has no letters.
        "last_digit_dropped": A single digit on the last line of pasted text was dropped.

    Kinds about a reference in `engine.bucketing`:
        "repetitive_reference" (share): This share of the reference, from 0 to 1, is so repetitive
            that the index leaves it out, so a read that lies there may not be found.
        "no_seeds": The index holds no part of the reference, so no read can be found.

    The kind "other" has no data. It is given to text that the engine did not write, such as a
    notice in a `Record` that you made, or an unknown notice in a saved run.

    Example:
        >>> import engine
        >>> (notice,) = engine.align("AC--GT", "ACGT").notices
        >>> print(notice)
        Dropped 2 gap signs (- or .) from A.
        >>> notice.kind, dict(notice.data)
        ('gaps_dropped', {'sequence': 'A', 'count': 2})
    """

    __slots__ = ("_data", "_kind")
    _kind: str
    _data: dict[str, Any]

    def __new__(cls, text: str, kind: str = "other", /, **data: Any) -> Self:
        notice = super().__new__(cls, text)
        notice._kind, notice._data = kind, data
        return notice

    @property
    def kind(self) -> str:
        """What the notice is about. The class's docstring lists the kinds."""
        return self._kind

    @property
    def data(self) -> Mapping[str, Any]:
        """The facts in the notice. The class's docstring lists the keys for each kind."""
        return MappingProxyType(self._data)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Notice, **self._data), (str(self), self._kind)


def as_notice(text: str) -> Notice:
    """Return a notice unchanged, and any other text as a notice of the kind "other"."""
    return text if isinstance(text, Notice) else Notice(text)
