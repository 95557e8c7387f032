"""The first stage of reading: from a path, a binary file or bytes to decompressed chunks."""

import bz2
import io
import lzma
import os
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from typing import IO, Any, TypeAlias

from engine._errors import InputError, LimitError, labelled
from engine._limits import Limits, exceeded

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | io.BufferedIOBase

_CHUNK = 1 << 18  # This many bytes are read, or decompressed, at a time.
_HEAD = 256  # This many bytes are enough to recognise a compression or an encoding.
_BGZIP = re.compile(rb"\x1f\x8b\x08\x04.{8}BC", re.DOTALL)
_COMPRESSIONS: dict[str, tuple[bytes, Callable[[], Any]]] = {
    "gzip": (rb"\x1f\x8b", partial(zlib.decompressobj, wbits=31)),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.BZ2Decompressor),
    "xz": (rb"\xfd7zXZ\x00", partial(lzma.LZMADecompressor, memlimit=1 << 30)),
}


@contextmanager
def opened(source: Source, limits: Limits) -> Iterator[Iterator[bytes]]:
    """Open a source, and provide its decompressed content as an iterator of chunks.

    If the source is a path, any `InputError` or `LimitError` inside the `with` block is raised
    again with the path in front of its message.
    """
    if not isinstance(source, str | os.PathLike):
        file = io.BytesIO(source) if isinstance(source, bytes | bytearray) else source
        yield _content(file, limits)
        return
    path = os.fsdecode(source)
    label = path if path.isprintable() and 0 < len(path) < 500 else repr(path[:60])
    try:
        with _open(path) as file:
            yield _content(file, limits)
    except (InputError, LimitError) as error:
        raise labelled(label, error) from None


def split_head(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Return the first bytes, and an iterator over all the content, including those bytes."""
    head = b""
    while len(head) < _HEAD and (chunk := next(chunks, b"")):
        head += chunk
    return head[:_HEAD], chain([head], chunks)


def _open(path: str) -> IO[bytes]:
    try:
        return open(path, "rb")  # noqa: PTH123 (Path would take "" for ".")
    except OSError as error:
        raise InputError(f"{error.strerror}.") from None
    except ValueError:
        raise InputError("This is not a valid file name.") from None


def _content(file: Any, limits: Limits) -> Iterator[bytes]:
    head, chunks = split_head(_chunks(file))
    for name, (magic, _) in _COMPRESSIONS.items():
        if re.match(magic, head):
            chunks = _decompress(chunks, name)
    size = 0
    for chunk in chunks:
        size += len(chunk)
        if size > limits.size:
            raise exceeded(limits, "size")
        yield chunk


def _chunks(file: Any) -> Iterator[bytes]:
    if isinstance(file, io.TextIOBase) or not hasattr(file, "read"):
        raise InputError(
            f"Give a path, bytes or a file opened in binary mode, not {type(file).__name__}."
        )
    # On a pipe, read1 returns what has arrived instead of waiting for a full chunk.
    read = file.read1 if hasattr(file, "read1") else file.read
    try:
        while chunk := read(_CHUNK):
            yield chunk
    except (OSError, EOFError) as error:
        raise InputError(f"Reading failed: {error}.") from None


def _decompress(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Decompress a file, which may consist of several concatenated streams.

    `bz2.open` and `lzma.open` are not used, because they silently ignore a damaged later stream.
    """
    stream: Any = None
    stream_size, stream_head = 0, b""
    for data in chunks:
        while stream is not None or (data := data.lstrip(b"\0")):  # Zero bytes may pad a stream.
            if stream is None:
                stream, stream_size, stream_head = _COMPRESSIONS[name][1](), 0, b""
            stream_head += data[: _HEAD - len(stream_head)]
            try:
                chunk = stream.decompress(data, _CHUNK)
            except (OSError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"The {name} data is damaged ({error}).") from None
            if chunk:
                stream_size += len(chunk)
                yield chunk
            if stream.eof:
                stream, data = None, stream.unused_data
            elif not (data := getattr(stream, "unconsumed_tail", b"")) and not chunk:
                break
    # A bgzip file is a series of complete gzip streams, and ends with an empty stream. If its last
    # stream is not empty, the file was cut between two streams.
    if stream is not None or (stream_size and _BGZIP.match(stream_head)):
        raise InputError(f"The {name} data is cut short: copy or download the file again.")
