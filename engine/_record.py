"""One sequence from a file."""

from dataclasses import dataclass

from engine._notice import Notice


@dataclass(frozen=True, kw_only=True)
class Record:
    """One sequence from a file, as `read` yields it. `align` and `trace` accept it as it is.

    Attributes:
        name: The first word of the header. A record without one is named by its place in the file:
            seq1, seq2 and so on.
        sequence: The letters, without white space and digits. Lower case and gap signs are kept,
            and `align` deals with them.
        description: The rest of the header.
        notices: A tuple of `Notice`, which say what was skipped or assumed in reading the record.
            `align` and `trace` repeat them among their own notices.

    Example:
        >>> import engine
        >>> (record,) = engine.read(b">gene1 from a mouse\\nGATT\\naca\\n")
        >>> record.name, record.description, record.sequence
        ('gene1', 'from a mouse', 'GATTaca')
    """

    name: str
    sequence: str
    description: str = ""
    notices: tuple[Notice, ...] = ()
