"""Readers for two binary formats, Sanger traces (.ab1) and SnapGene (.dna), using Biopython."""

import io
import re
import struct
from collections.abc import Iterator

from engine._errors import InputError, LimitError
from engine._files.biopython import parsing, record_of
from engine._files.text import Text, room_for_a_record
from engine._limits import Limits
from engine._record import Record
from engine._sequence_text import Line

_MAGIC = {"abi": rb"ABIF\0", "snapgene": rb"\t\0\0\0\x0eSnapGene"}
_NAMES = {"abi": "Sanger trace (.ab1)", "snapgene": "SnapGene file"}
_MOST_ABI_ENTRIES = 2000  # An .ab1 file has a directory of its parts, with under 200 in practice.


def binary_format(head: bytes) -> str | None:
    """Return Biopython's name for the binary format with these first bytes, or None."""
    return next((kind for kind, magic in _MAGIC.items() if re.match(magic, head)), None)


def read_binary(chunks: Iterator[bytes], kind: str, limits: Limits) -> Iterator[Record]:
    from Bio import SeqIO

    file = io.BytesIO()
    for chunk in chunks:
        file.write(chunk)
        if file.tell() > room_for_a_record(limits):
            raise LimitError(
                f"This {_NAMES[kind]} is larger than a sequence of {limits.length:,} letters "
                "could need.",
                "length",
            )
    with parsing(_NAMES[kind], None):
        # If the count of entries is damaged, Biopython would spend hours reading them.
        if kind == "abi" and struct.unpack_from(">I", file.getvalue(), 18)[0] > _MOST_ABI_ENTRIES:
            raise ValueError("its directory is too long")
        file.seek(0)
        parsed = SeqIO.read(file, kind)
        letters = str(parsed.seq)
    if not letters:
        raise InputError(f"This {_NAMES[kind]} has no called bases: export them as FASTA.")
    name = "" if parsed.id.startswith("<unknown") else "_".join(parsed.id.split())
    description = "" if parsed.description.startswith("<unknown") else parsed.description
    header = f"{name or 'seq1'} {description}"
    yield record_of(Text(iter(()), limits), Line(1, header), letters)
