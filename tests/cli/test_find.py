import io
import re
import subprocess
import sys

import edlib
import pytest

from engine._strands import reverse_complement
from engine.bucketing import simulate

REFERENCE, READS = simulate(30_000, 30, 0.3, seed=8)
STRANGER = simulate(1400, 1, 0.3, seed=9).reads[0].sequence


@pytest.fixture
def paths(fasta):
    reference = fasta(("decoy", "ACGTTGCA" * 5), ("genome", REFERENCE.sequence))
    return reference, fasta(*(read[:2] for read in READS), ("stranger", STRANGER), ("unknown", "N"))


@pytest.mark.parametrize("options", ["", "--cigar", "-k 7"])
def test_each_read_gets_a_true_line_of_paf(cli, paths, options):
    outcome = cli("find", *paths, "--error-rate", 0.3, *options.split())
    assert (outcome.status, outcome.err) == (0, "Reads placed: 30 of 32.\n")
    for read, line in zip(READS, outcome.out.splitlines(), strict=True):
        name, length, j, j_end, strand, target, size, i, i_end, *rest = line.split("\t")
        assert (name, length, strand) == (read.name, "700", read.strand)
        assert (target, size, rest[2]) == ("genome", "30000", "60")
        assert (int(i), int(i_end)) == pytest.approx((read.start, read.end), abs=40)
        a, b = REFERENCE.sequence[int(i) : int(i_end)], read.sequence[int(j) : int(j_end)]
        b = b if strand == "+" else reverse_complement(b)
        tags = {tag[:2]: tag[5:] for tag in rest[3:]}
        assert int(tags["NM"]) == int(rest[1]) - int(rest[0]) == edlib.align(a, b)["editDistance"]
        assert ("cg" in tags) == (options == "--cigar")
        if "cg" in tags:
            totals = [sum(map(int, re.findall(rf"(\d+)[{o}]", tags["cg"]))) for o in ("=XD", "=XI")]
            assert totals == [len(a), len(b)]


def test_threads_files_and_standard_input_agree(cli, paths, tmp_path, monkeypatch):
    alone = cli("find", *paths, "--threads", 1).out
    monkeypatch.setattr("explorer.cli.find._BATCH_READS", 2)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(paths[1].read_bytes())))
    assert cli("find", paths[0], "-", "--threads", 4, "-o", tmp_path / "hits.paf").out == ""
    assert (tmp_path / "hits.paf").read_text() == alone != ""


def test_a_bad_read_is_named_and_leaves_no_file(cli, paths, fasta, tmp_path):
    reads = fasta(READS[0][:2], ("insulin", "MALWMRLLPLL"))
    outcome = cli("find", paths[0], reads, "-o", tmp_path / "hits.paf")
    assert (outcome.status, outcome.err.count("\n")) == (1, 1)
    assert "Read 2 (insulin)" in outcome.err
    assert not (tmp_path / "hits.paf").exists()


@pytest.mark.parametrize(
    ("reference", "options", "status", "message"),
    [
        ("ACGT", "--error-rate 35", 2, "from 0.01 to 0.5, not 35"),
        ("ACGT", "--error-rate nan", 2, "not nan"),
        ("ACGT", "-k 15", 2, "from 4 to 11"),
        ("ACGT", "--read-length 5", 2, "at least 20"),
        ("", "", 1, "reference is empty"),
        ("MALWMRLLPLL", "", 1, "only DNA and RNA"),
        ("ACGTACGT", "--max-length 5", 1, "--max-length"),
        ("A" * 5000, "", 0, "too repetitive"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_messages(cli, fasta, reference, options, status, message):
    outcome = cli("find", fasta(reference), fasta("ACGT"), *options.split())
    assert (outcome.status, outcome.out) == (status, "")
    assert message in outcome.err


def test_a_terminal_sees_the_count_of_reads(cli, paths, monkeypatch):
    monkeypatch.setattr("explorer.cli.console._PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "Searched 0 reads" in cli("find", *paths).err


def test_help_imports_neither_numba_nor_panel():
    code = "from explorer.cli.main import main; main(['find', '--help'])"
    command = [sys.executable, "-X", "importtime", "-c", code]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--error-rate" in done.stdout
    assert not re.search(r"\| +(numba|panel)$", done.stderr, re.MULTILINE)


def test_no_name_becomes_a_spreadsheet_formula(cli, fasta):
    reference = fasta(("@genome", REFERENCE.sequence))
    reads = fasta(("=1+1", READS[0].sequence), ("run(2),read", READS[1].sequence))
    lines = [line.split("\t") for line in cli("find", reference, reads).out.splitlines()]
    assert [(fields[0], fields[5]) for fields in lines] == [
        ("_=1+1", "_@genome"),
        ("run(2),read", "_@genome"),
    ]
