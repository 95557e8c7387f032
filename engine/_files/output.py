"""Atomic writing of output files, with optional compression."""

import errno
import io
import os
import secrets
import shutil
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

# A path that starts like this stands for a file that is already open. Replacing that file would cut
# off whoever opened it, so it is written to directly, even if it is a regular file.
_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")
_BLOCK = 1 << 16  # This many bytes are written at a time.


def write_file(
    target: str | os.PathLike[str], chunks: Iterable[bytes], *, in_blocks: bool = False
) -> None:
    """Write the chunks to a temporary file, and then rename it to `target`.

    A failure therefore leaves no partial file, and an existing file keeps its content. Pipes and
    devices cannot be replaced, and are written to directly. The file is opened before the first
    chunk is requested, so a bad path fails before any work is done.

    If the name ends in .gz, the content is compressed with gzip. With `in_blocks` it is compressed
    with BGZF, the variant of gzip that htslib can index.
    """
    path = Path(target)
    if path.suffix.lower() == ".gz":
        chunks = _bgzipped(chunks) if in_blocks else gzipped(chunks)
    try:
        if str(path).startswith(_DESCRIPTORS) or (path.exists() and not path.is_file()):
            with path.open("ab") as file:
                file.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except OSError as error:
        error.filename = os.fspath(target)  # Report the user's path, not the temporary one.
        raise


def gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Compress with gzip. No time stamp is written, so the same content gives the same bytes."""
    compressor = zlib.compressobj(level=4, wbits=31)
    yield from map(compressor.compress, chunks)
    yield compressor.flush()


def _bgzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    from Bio.bgzf import BgzfWriter

    written = _Collector()
    writer = BgzfWriter(fileobj=written, compresslevel=4)
    for chunk in chunks:
        # The writer copies its whole buffer for every block, so give it little at a time.
        for start in range(0, len(chunk), _BLOCK):
            writer.write(chunk[start : start + _BLOCK])
        yield written.take()
    writer.close()
    yield written.take()


class _Collector(io.BytesIO):
    """A file in memory, from which the bytes written so far can be taken."""

    def take(self) -> bytes:
        content = self.getvalue()
        self.seek(self.truncate(0))
        return content

    def close(self) -> None:
        """Stay open when the BGZF writer closes, so that its last block can still be taken."""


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
