"""Writing a file whole or not at all."""

import errno
import io
import os
import secrets
import shutil
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

# These may lead to a regular file, but it is the caller's open one that is meant.
_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")
_BLOCK = 1 << 16


def write_file(
    target: str | os.PathLike[str], chunks: Iterable[bytes], *, in_blocks: bool = False
) -> None:
    """Write beside the target and rename, so that a failure leaves an old file as it was.

    A name ending in .gz is compressed: with `in_blocks` as BGZF, the gzip that htslib can index.
    The file is opened before the first chunk is asked for, so a bad path fails before any work is
    done. Pipes and devices are written to directly.
    """
    path = Path(target)
    if path.suffix.lower() == ".gz":
        chunks = _in_blocks(chunks) if in_blocks else gzipped(chunks)
    try:
        if str(path).startswith(_DESCRIPTORS) or (path.exists() and not path.is_file()):
            with path.open("ab") as file:
                file.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except OSError as error:
        error.filename = os.fspath(target)  # not the temporary name
        raise


def gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Compress, with no time stamp, so that the same content gives the same file."""
    compressor = zlib.compressobj(level=4, wbits=31)
    yield from map(compressor.compress, chunks)
    yield compressor.flush()


def _in_blocks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    from Bio.bgzf import BgzfWriter

    written = _Collector()
    writer = BgzfWriter(fileobj=written, compresslevel=4)
    for chunk in chunks:
        for start in range(0, len(chunk), _BLOCK):  # it copies all that it holds for each block
            writer.write(chunk[start : start + _BLOCK])
        yield written.take()
    writer.close()
    yield written.take()


class _Collector(io.BytesIO):
    def take(self) -> bytes:
        content = self.getvalue()
        self.seek(self.truncate(0))
        return content

    def close(self) -> None:
        """The last block is still to be taken."""


def _replace(path: Path, chunks: Iterable[bytes]) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    partial = path.with_name(f".{secrets.token_hex(6)}.part")
    file = partial.open("xb")
    try:
        with file:
            if path.exists():
                shutil.copymode(path, partial)
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
