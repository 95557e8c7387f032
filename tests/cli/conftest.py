from typing import NamedTuple

import pytest

from explorer.cli.main import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run the command line in this process."""

    def run(*words):
        status = main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def fasta(tmp_path):
    """Write (name, sequence) records, or bare sequences, to a new file."""

    def write(*records):
        path = tmp_path / f"input{len(list(tmp_path.iterdir()))}.fa"
        named = [(f"s{n}", r) if isinstance(r, str) else r for n, r in enumerate(records, 1)]
        path.write_text("".join(f">{name}\n{letters}\n" for name, letters in named), "utf-8")
        return path

    return write
