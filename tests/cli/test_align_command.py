import gzip
import io
import json
import threading

import pysam
import pytest

import engine
from engine._strands import reverse_complement
from explorer.cli import batches, console
from explorer.cli.files import Pair
from tests import truth

A, B = engine.generate(200, 0.1)


def rows(text):
    return [json.loads(line) for line in text.splitlines()]


def test_json_is_flat_and_carries_the_options(cli, fasta):
    words = "--heuristic csh -k 5 -r 2 --prune both --no-dt --method astar --format json"
    status, out, err = cli("align", fasta(A), *words.split(), fasta(B))
    [row] = rows(out)
    assert (status, err) == (0, "")
    assert truth.cigar_cost(A, B, row.pop("cigar")) == truth.distance(A, B)
    assert row == {
        **{"a_name": "s1", "b_name": "s1", "a_length": len(A), "b_length": len(B)},
        **{"distance": truth.distance(A, B), "method": "astar", "k": 5, "r": 2},
        **engine.align(A, B, "csh", 5, 2, "both", False, "astar").stats,
    }


def test_text_draws_the_alignment(cli, fasta):
    _, out, _ = cli("align", fasta("GATTCAGCA", "GCTTCGCAT"))
    assert "Edit distance: 3\n" in out
    assert out.endswith("A     0 GATTCAGCA-\n        | ||| |||\nB     0 GCTTC-GCAT\n")


def test_csv_from_standard_input(cli, monkeypatch):
    data = gzip.compress(b">ACGT\n<AGT\n>\n<AC\n")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert cli("align", "-", "--format", "csv") == (0, "1,1=1D2=\n2,2I\n", "")


def test_paf(cli, fasta):
    _, out, _ = cli("align", fasta(("-ref", "ACGT"), ("=1+1", "AGT")), "--format", "paf")
    assert out == "_=1+1 3 0 3 + _-ref 4 0 4 3 4 255 NM:i:1 cg:Z:1=1D2=\n".replace(" ", "\t")


def test_pysam_reads_the_sam(cli, fasta, tmp_path):
    pairs = [
        (("x", A), ("q", B)),
        (("x", B), ("q", A)),  # another sequence under the same name
        (("x", A), ("@q", "ac-gu")),
        (("x.2", "ACGT"), ("*", "")),
        (("empty", ""), ("é" * 300, "AC")),
        (("*(a,b)", "ACGT"), ("=cmd|x", "ACGT")),
    ]
    path = tmp_path / "out.sam"
    assert cli("align", fasta(*[record for pair in pairs for record in pair]), "-o", path)[0] == 0
    with pysam.AlignmentFile(path) as file:
        assert file.references == ("x", "x.2", "x.2.2", "_*_a_b_")
        assert file.lengths == (len(A), len(B), 4, 4)
        reads = list(file)
    assert [read.reference_id for read in reads] == [0, 1, 0, 2, -1, 3]
    assert [read.query_name[:7] for read in reads] == ["q", "q", "_q", "_*", "_" * 7, "_=cmd|x"]
    assert [read.query_sequence for read in reads] == [B, A, "ACGT", None, "AC", "ACGT"]
    for ((_, a), _), read in zip(pairs, reads, strict=True):
        b = read.query_sequence or ""
        assert read.get_tag("NM") == truth.distance(a, b)
        assert read.is_unmapped == (not a)
        if a:
            assert read.reference_start == 0
            assert truth.cigar_cost(a, b, read.cigarstring) == truth.distance(a, b)


def test_many_pairs_stay_in_order(cli, fasta):
    pairs = [engine.generate(5000 if seed % 7 == 0 else seed, 0.1, seed) for seed in range(40)]
    path = fasta(*[sequence for pair in pairs for sequence in pair])
    _, out, _ = cli("align", path, "--threads", 3, "--format", "json")
    assert [row["distance"] for row in rows(out)] == [truth.distance(*pair) for pair in pairs]


def test_pairs_run_at_the_same_time(cli, fasta, monkeypatch):
    meeting, align = threading.Barrier(2, timeout=60), engine.align

    def meet(*pair, **options):
        meeting.wait()
        return align(*pair, **options)

    monkeypatch.setattr(engine, "align", meet)
    assert cli("align", fasta(A, B, B, A), "--threads", 2).status == 0


def test_a_left_over_record_is_an_error_after_the_whole_pairs(cli, fasta):
    status, out, err = cli("align", fasta("AC", "AC", "GG"), "--format", "csv")
    assert (status, out) == (1, "0,2=\n")
    assert "record 3 (s3) is left over" in err
    short, long = fasta("AC"), fasta("AC", "GG")
    for files in [(short, long), (long, short)]:
        status, _, err = cli("align", *files)
        assert status == 1
        assert f"{long}: record 2 (s2) is left over: {short} has only 1" in err


def test_notices_go_to_standard_error(cli, tmp_path):
    path = tmp_path / "pair"
    path.write_text(f"My title\n>a\x1b]0;x\x07\n{A}--\n>b\n{reverse_complement(B)}\n")
    status, out, err = cli("align", path)
    assert status == 0
    for notice in ("Skipped 1 line", "Dropped 2 gap signs", "reverse complement"):
        assert notice in err
        assert notice not in out
    assert (out + err).replace("\n", "").isprintable()


@pytest.mark.parametrize("name", ["length", "size", "matches", "states"])
def test_a_passed_limit_names_its_flag_and_keeps_the_old_output(cli, fasta, tmp_path, name):
    path, output = fasta(A, B), tmp_path / "old.txt"
    output.write_text("old")
    status, _, err = cli("align", path, "--method", "astar", f"--max-{name}", "1e1", "-o", output)
    assert (status, err.count("\n"), f"--max-{name}" in err) == (1, 1, True)
    assert (set(tmp_path.iterdir()), output.read_text()) == ({path, output}, "old")


def test_the_input_is_never_overwritten(cli, fasta):
    path = fasta("AC", "AG")
    assert cli("align", path, "-o", path).status == 2
    assert path.read_text().startswith(">s1")


@pytest.mark.parametrize("at_terminal", [True, False])
def test_a_bar_shows_only_at_a_terminal(cli, fasta, monkeypatch, at_terminal):
    monkeypatch.setattr(console, "_PATIENCE", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: at_terminal)
    assert ("Pair 1: " in cli("align", fasta(A, B)).err) == at_terminal


@pytest.mark.parametrize(
    ("last", "message"),
    [(("ACGT", "AC!T"), "'!'"), (("A" * 3000, "A" * 3000), "--max-matches")],
    ids=["unreadable", "past a limit"],
)
def test_pairs_keep_their_order_on_processes_up_to_a_failure(
    cli, fasta, monkeypatch, last, message
):
    monkeypatch.setattr(batches, "_SECONDS_ON_THREADS", 0)
    pairs = [engine.generate(100 + 7 * (seed % 30), 0.1, seed) for seed in range(130)]
    path = fasta(*(letters for pair in [*pairs, last, ("A", "A")] for letters in pair))
    options = ("--threads", 2, "--method", "astar", "--max-matches", 10_000)
    status, out, err = cli("align", path, "--format", "csv", *options)
    assert [int(line.split(",")[0]) for line in out.split()] == [truth.distance(*p) for p in pairs]
    assert (status, message in err, err.count("\n")) == (1, True, 1)


def test_batches_on_one_thread_keep_their_order_up_to_a_failure(cli, fasta):
    pairs = [engine.generate(100 + 7 * (seed % 30), 0.1, seed) for seed in range(130)]
    path = fasta(*(letters for pair in [*pairs, ("A" * 3000,) * 2, ("A", "A")] for letters in pair))
    options = ("--threads", 1, "--method", "astarpa2", "--max-matches", 10_000)
    status, out, err = cli("align", path, "--format", "csv", *options)
    assert [int(line.split(",")[0]) for line in out.split()] == [truth.distance(*p) for p in pairs]
    assert (status, "Pair 131 " in err, err.count("\n")) == (1, True, 1)


def test_nm_is_what_samtools_counts(cli, fasta, tmp_path):
    a, b = "ACGTNNNNACGTRYACNT", "ACGTNNNNACGGTRYACAT"
    path, reference = tmp_path / "out.sam", tmp_path / "reference.fa"
    assert cli("align", fasta(a, b), "-o", path).status == 0
    [ours] = pysam.AlignmentFile(path)
    reference.write_text(f">{ours.reference_name}\n{a}\n")
    path.write_text(path.read_text().replace("NM:i:", "XM:i:"))
    theirs = pysam.calmd(str(path), str(reference)).splitlines()[-1]
    assert f"NM:i:{ours.get_tag('NM')}" in theirs.split("\t")
    assert ours.get_tag("NM") == 6


def test_letters_that_sam_cannot_hold_are_left_out_with_a_notice(cli, fasta, tmp_path):
    outcome = cli("align", fasta("MVHLTPEEKN", "MVHLTPVEKN"), "-o", tmp_path / "out.sam")
    assert "written as *" in outcome.err
    [record] = pysam.AlignmentFile(tmp_path / "out.sam")
    assert (record.query_sequence, record.cigarstring, record.get_tag("NM")) == (None, "6=1X3=", 1)


def test_compressed_sam_can_be_indexed(cli, fasta, tmp_path):
    a, b = engine.generate(200_000, 0.01)
    path = tmp_path / "out.sam.gz"
    assert cli("align", fasta(a, b), "-o", path).status == 0
    pysam.index(str(path))
    with pysam.AlignmentFile(path) as file:
        assert file.compression == "BGZF"
        assert [record.query_sequence for record in file] == [b]


@pytest.mark.parametrize(
    ("name", "advice"), [("out.bam", "samtools"), ("OUT.CRAM", "samtools"), ("out.sam.xz", ".gz")]
)
def test_a_name_that_promises_another_format_is_refused(cli, fasta, tmp_path, name, advice):
    outcome = cli("align", fasta("AC", "AG"), "-o", tmp_path / name)
    assert (outcome.status, (tmp_path / name).exists()) == (2, False)
    assert advice in outcome.err


@pytest.mark.parametrize("name", ["text", "json", "sam", "paf", "csv"])
def test_a_formula_that_misses_the_distance_says_so(cli, fasta, name):
    pair = "CACCGGCGCCGCGGATTAAATTCGGCCCCGCAAGTG", "CACCGTGCGCGCGGCTTAAATTGGCCTACCGCAGTGG"
    words = "align", fasta(*pair), "-k", 3, "-r", 1, "--no-dt", "--format", name, "--heuristic"
    status, out, err = cli(*words, "4 * csh")
    assert (status, "cost 9; the edit distance is 8" in err) == (0, True)
    said = {"json": '"optimal": false, "edit_distance": 8', "csv": "9,"}
    assert said.get(name, "cost 9; the edit distance is 8") in out
    assert cli(*words, "4 * chs").status == 2


@pytest.mark.parametrize("files", [1, 2])
def test_each_read_has_one_primary_line_which_is_its_best(cli, fasta, tmp_path, files):
    references = [("empty", ""), ("far", B[::-1]), ("near", B), ("same", A), ("again", A)]
    reads = [("read", A), ("flipped", reverse_complement(B))]
    paths = [fasta(*references, *reads)] if files == 1 else [fasta(*references), fasta(*reads)]
    path = tmp_path / "out.sam"
    status, _, err = cli("align", *paths, "--all-pairs", "--both-strands", "-o", path)
    assert (status, "share a name" in err) == (0, False)
    lines = list(pysam.AlignmentFile(path))
    primary = [line for line in lines if not line.is_secondary]
    assert len(lines) == (21 if files == 1 else 10)
    assert sorted(line.query_name for line in primary) == sorted({x.query_name for x in lines})
    places = {line.query_name: (line.reference_name, line.flag) for line in primary}
    assert (places["read"], places["flipped"]) == (("same", 0), ("near", 16))


def test_different_reads_of_one_name_stay_primary_with_a_notice(cli, fasta, tmp_path):
    path = tmp_path / "out.sam"
    outcome = cli("align", fasta(A, ("q", B), A, ("q", A), B, ("q", B)), "-o", path)
    assert [line.flag for line in pysam.AlignmentFile(path)] == [256, 0, 0]
    assert outcome.err.count("share a name") == 1


@pytest.mark.parametrize("long_side", [0, 1])
def test_a_batch_holds_few_letters_whichever_sequence_is_long(long_side):
    records = [engine.Record(name="x", sequence=x) for x in ("ACGT", "A" * 300_000)]
    pairs = (Pair(n, records[1 - long_side], records[long_side]) for n in range(1, 5001))
    sizes = [len(batch) for batch in batches._batches(pairs)]
    assert (sum(sizes), max(sizes)) == (5000, 4)


@pytest.mark.parametrize("command", ["align", "trace"])
def test_the_error_of_a_formula_is_prefixed_once(cli, fasta, command):
    status, _, err = cli(command, fasta(A, B), "--heuristic", "n + 1 / i")
    said = "Pair 1 (s1, s2): At character 7 of the formula: this divides by zero at (0, 0)."
    assert (status, err) == (1, f"astar-explorer: {said}\n")
