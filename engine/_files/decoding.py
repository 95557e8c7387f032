"""The decoding of bytes into text: UTF-8, UTF-16 or UTF-32, with any kind of line end.

Binary formats that cannot be read are recognised here by their first bytes, so that the error can
name the format.
"""

import codecs
import io
import re
from collections.abc import Iterator

from engine._errors import InputError
from engine._files.source import split_head
from engine._notice import Notice

# The first pattern that matches gives the encoding. UTF-16 without a byte-order mark is recognised
# by its zero bytes.
_ENCODINGS = {
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    rb"([^\0]\0){2}": "utf-16-le",
    rb"(\0[^\0]){2}": "utf-16-be",
}
_OTHER_FORMATS = {
    rb"PK\x03\x04": "a zip archive or an office document: unpack it, or save it as plain text",
    rb"\xd0\xcf\x11\xe0|\{\\rtf|%PDF": "a formatted document: save it as plain text",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it first",
    rb"\x1f\x8b": "compressed twice: unpack it once first",
    rb"BAM\x01|CRAM[\x01-\x04]|@(HD\tVN|SQ\tSN):": "SAM, BAM or CRAM: convert it to FASTA",
    rb"BCF[\x02\x04]": "BCF, which holds variants: give the sequences as FASTA",
    rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43": "2bit: convert it to FASTA, as twoBitToFa does",
    rb"\.sff\0": "SFF: convert it to FASTQ",
    rb"\.scf\0|\xaeZTR": "an SCF or ZTR trace: export it as .ab1 or FASTA",
    rb"NCBI\.sra": "an SRA archive: convert it to FASTQ, as fasterq-dump does",
    rb"\x89HDF|\x8bPOD": "FAST5, POD5 or other HDF5: call its bases, and give the FASTQ",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive: unpack it first",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture: give the sequences as text",
    rb"(?i)\s*<(!doctype|html[ >]|\?xml)": "a web page or XML: download the sequence as FASTA",
}
_TAR = re.compile(rb"[^\0\n]{1,99}\0+[0-7]{6}")
_NOT_UTF8 = re.compile("[\udc80-\udcff]")  # This matches the bytes that `decode` could not decode.


def decode(chunks: Iterator[bytes]) -> Iterator[str]:
    """Yield the text, with \\n for every line end.

    A byte that is not valid UTF-8 is kept, by Python's error handler "surrogateescape", so that a
    header with such bytes can later be read as Windows-1252.
    """
    head, chunks = split_head(chunks)
    for magic, kind in _OTHER_FORMATS.items():
        if re.match(magic, head):
            raise InputError(f"This is {kind}.")
    if _TAR.match(head):
        raise InputError("This is a tar archive: unpack it first.")
    encoding = next((name for magic, name in _ENCODINGS.items() if re.match(magic, head)), "utf-8")
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    try:
        for chunk in chunks:
            yield decoder.decode(chunk)
        yield decoder.decode(b"", final=True)
    except UnicodeError:
        raise InputError(f"The {encoding.upper()} text is damaged or cut short.") from None


def repaired_header(header: str) -> tuple[str, tuple[Notice, ...]]:
    """Read any bytes of a header that are not UTF-8 as Windows-1252, and if so add a notice."""
    if not _NOT_UTF8.search(header):
        return header, ()
    message = "A header is not UTF-8, so it was read as Windows-1252."
    return _NOT_UTF8.sub(_as_windows_1252, header), (Notice(message, "header_encoding"),)


def _as_windows_1252(match: re.Match[str]) -> str:
    return match[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")
