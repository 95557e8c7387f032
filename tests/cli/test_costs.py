"""--costs, and what each format says at other than unit costs."""

import csv
import io
import json

import pysam
import pytest
from Bio.Align import PairwiseAligner

import engine

# B lacks ten letters beside a substitution: one gap for 6 + 10 * 2, and a mismatch for 4.
A, B = "CCAGCGGTGGAGACGTGGTTCTGTCGCATTTGCT", "CCAGCGGTGGCGGTCGCATTTGCT"
COSTS = ("--costs", "4,6,2")


def test_each_format_tells_the_cost_from_the_edits(cli, fasta):
    def written(name, *more):
        return cli("align", fasta(A, B), "--format", name, *more).out

    assert "\nCost: 30 (a mismatch costs 4, " in (text := written("text", *COSTS))
    assert "\nEdits: 11\nIdentity: 67.64%\n" in text
    row = json.loads(written("json", *COSTS))
    assert (row["distance"], row["edits"], row["costs"]) == (30, 11, "4,6,2")
    assert row["identity"] == round(23 / 34, 6)
    assert written("csv", *COSTS) == "30,10=10D1=1X12=\n"
    assert written("paf", *COSTS).split()[9:14] == ["23", "34", "255", "NM:i:11", "AS:i:-30"]
    for name in ("text", "json", "sam", "paf"):
        assert written(name, "--costs", "1,0,1") == written(name)


def test_samtools_agrees_with_nm(cli, fasta, tmp_path):
    a, b = engine.generate(400, 0.1, 3, indel=30)
    reference, path = fasta(("ref", a)), tmp_path / "out.sam"
    assert cli("align", reference, fasta(("read", b)), *COSTS, "-o", path).status == 0
    [ours] = pysam.AlignmentFile(path)
    ours.set_tag("NM", (edits := ours.get_tag("NM")) + 1)  # Make samtools write its own count.
    path.write_text(f"{ours.header}{ours.to_string()}\n")
    assert f"\tNM:i:{edits}\t" in pysam.calmd(str(path), str(reference))
    scores = {"mismatch_score": -4, "open_gap_score": -8, "extend_gap_score": -2}
    assert ours.get_tag("AS") == PairwiseAligner(match_score=0, **scores).score(a, b)


def test_trace_saves_the_costs_and_render_keeps_them(cli, fasta, tmp_path):
    path = tmp_path / "run.jsonl"
    assert cli("trace", fasta(A, B), *COSTS, "-o", path).status == 0
    assert engine.load(path).result.distance == 30
    status, _, err = cli("render", path, *COSTS, "-o", tmp_path / "run.svg")
    assert (status, "leave out --costs" in err) == (2, True)


@pytest.mark.parametrize("command", ["align", "trace", "render", "sweep"])
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--costs 4,6", "three whole numbers"),
        ("--costs 1,0,1,4,6,2", "three whole numbers"),
        ("--costs 0,6,2", "mismatch must be a whole number from 1 to 255"),
        ("--costs 4,6,2 --method band", "Band doubling works only at unit costs"),
        ("--costs 4,6,2 --method astarpa2", "A*PA2 works only at unit costs"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(cli, fasta, tmp_path, command, words, message):
    path = tmp_path / ("out.svg" if command == "render" else "out")
    files = [] if command == "sweep" else [fasta(A, B)]
    status, _, err = cli(command, *files, *words.split(), "-o", path)
    assert (status, path.exists()) == (2, False)
    assert message in err


def test_a_sweep_takes_several_costs_and_resumes(cli, tmp_path):
    path = tmp_path / "runs.csv"
    sweep = ("sweep", "-n", 300, "--workers", 1, "-o", path, "--costs")
    assert cli(*sweep, "4,6,2").status == 0
    path.write_text(path.read_text() + "2,30")  # The next row was cut short.
    assert "Resuming: 1 of 2" in cli(*sweep, "1,0,1", "4,6,2").err
    pair, names = engine.generate(300, 0.05), ("version", "gap_open", "distance", "edits")
    affine, unit = engine.align(*pair, costs="4,6,2"), engine.align(*pair)
    rows = csv.DictReader(io.StringIO(path.read_text()))
    assert [[int(row[name]) for name in names] for row in rows] == [
        [2, 6, affine.distance, affine.edits],
        [1, 0, unit.distance, unit.distance],
    ]


def test_a_sweep_file_without_the_columns_takes_no_costs(cli, tmp_path):
    sweep = ("sweep", "-n", 100, "--workers", 1, "-o", path := tmp_path / "runs.csv")
    cli(*sweep)
    before = path.read_text()
    status, _, err = cli(*sweep, "--costs", "1,0,1", "4,6,2")
    assert (status, path.read_text(), "no column for mismatch" in err) == (1, before, True)
