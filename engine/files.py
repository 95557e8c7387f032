"""Reading and writing files.

This module serves the app, and may change in any release.
"""

from engine._errors import labelled
from engine._files import software
from engine._files.decoding import decode
from engine._files.output import gzipped, write_file
from engine._files.reader import FORMATS, read_text
from engine._files.saved.load import is_saved_run
from engine._files.saved.save import run_bytes, run_chunks
from engine._files.text import printable, problem

__all__ = [
    "FORMATS",
    "decode",
    "gzipped",
    "is_saved_run",
    "labelled",
    "printable",
    "problem",
    "read_text",
    "run_bytes",
    "run_chunks",
    "software",
    "write_file",
]
