"""Fitted pairs in every format, and the ways to pair records."""

import json
import pickle
from dataclasses import asdict

import edlib
import pysam
import pytest

import engine
from engine.sequences import reverse_complement
from explorer.pairs import example_pair
from tests import truth

A, NOISY = engine.generate(3000, 0.02, seed=3)
READ = reverse_complement(NOISY[1200:1500])
TURNED = NOISY[700:] + NOISY[:700]


def test_a_read_on_the_other_strand_is_placed_in_every_format(cli, fasta, tmp_path):
    best = edlib.align(NOISY[1200:1500], A, "HW", "locations")
    words = "align", fasta(("ref", A), ("read", READ)), "--free-ends", "--both-strands"
    row = json.loads(cli(*words, "--format", "json").out)
    start, end = row["start"], row["end"]
    assert (row["distance"], row["strand"], row["a_length"]) == (best["editDistance"], "-", 3000)
    assert truth.distance(A[start:end], NOISY[1200:1500]) == row["distance"]

    sam = tmp_path / "out.sam"
    assert cli(*words, "-o", sam) == (0, "", "")
    with pysam.AlignmentFile(sam) as file:
        (record,) = file
        assert file.lengths == (3000,)
    assert (record.reference_start, record.reference_end) == (start, end)
    assert (record.is_reverse, record.get_forward_sequence()) == (True, READ)
    equal = sum(A[i] == record.query_sequence[j] for j, i in record.get_aligned_pairs(True))
    assert row["identity"] == pytest.approx(equal / len(record.get_aligned_pairs()), abs=1e-6)

    paf = cli(*words, "--format", "paf").out.split("\t")
    assert paf[:10] == [*map(str, ["read", 300, 0, 300, "-", "ref", 3000, start, end, equal])]
    text = cli(*words).out
    for part in (
        f"from {start} to {end}",
        "on strand -",
        f"A {start:>5} {A[start]}",
        "Identity: 9",
    ):
        assert part in text
    _, top, _, bottom = cli(*words, "--format", "fasta").out.splitlines()
    assert (top.replace("-", ""), bottom.replace("-", "")) == (A[start:end], NOISY[1200:1500])
    assert sum(x != y for x, y in zip(top, bottom, strict=True)) == row["distance"]
    assert "CSV has no place" in cli(*words, "--format", "csv").err


def test_a_turned_circle_says_by_how_much(cli, fasta):
    result = engine.align(A, TURNED, circular=True)
    turned = TURNED[result.rotation :] + TURNED[: result.rotation]
    assert result.distance == truth.distance(A, turned) <= truth.distance(A, NOISY) + 2
    assert result.notices == ()
    fields = cli("align", fasta(A, TURNED), "--circular", "--format", "sam").out.split("\n")[-2]
    assert f"\t{turned}\t" in fields
    assert fields.endswith(f"ro:i:{result.rotation}")


@pytest.mark.parametrize(
    ("b", "advice"),
    [
        (NOISY[1200:1500], "free_ends=True"),
        (reverse_complement(NOISY), "both_strands=True"),
        (TURNED, "circular=True"),
        (READ, "--free-ends --both-strands"),
        (A[:50] + "N" + A[51:], "Ambiguity codes"),
    ],
    ids=range(5),
)
def test_what_would_help_gets_a_notice(b, advice):
    for notices in (engine.align(A, b).notices, engine.trace(A, b, method="band").notices):
        assert [advice in notice for notice in notices] == [True]


def test_free_ends_on_the_wrong_strand_still_get_the_hint():
    (notice,) = engine.align(A, READ, free_ends=True).notices
    assert "with --both-strands (" in notice


@pytest.mark.parametrize("flags", [[], ["--free-ends"]])
def test_the_short_sequence_first_gets_a_hint_that_works(cli, fasta, flags):
    read, reference = A[100:160], A[:300]
    status, out, err = cli("align", fasta(read, reference), "--format", "csv", *flags)
    assert (status, out.split(",")[0]) == (0, "240")
    assert "A fits a part of B far better than all of it." in err
    assert "Use align with A and B swapped and --free-ends.\n" in err
    result = engine.align(reference, read, free_ends=True)
    assert (result.distance, result.start, result.end, result.notices) == (0, 100, 160, ())


def test_the_hint_to_swap_keeps_the_options_that_were_given():
    (notice,) = engine.align(READ, A, free_ends=True, both_strands=True).notices
    assert "align(b, a, free_ends=True, both_strands=True)" in notice


def test_auto_joins_gaps_and_a_named_method_keeps_its_own():
    pair = example_pair("long-indel")
    joined, own = (engine.align(pair.a, pair.b, method=name) for name in ("auto", "astar"))
    assert (joined.cigar.count("D"), joined.distance) == (1, 1353)
    assert own.cigar == engine.trace(pair.a, pair.b).result.cigar != joined.cigar


def test_rows_survive_a_pickle_and_stay_out_of_the_fields():
    result = engine.align("GATTACA", "gatcaa")
    assert pickle.loads(pickle.dumps(result)).rows() == result.rows()
    assert "GATTACA" not in json.dumps(asdict(result))
    assert (engine.align("", "").identity, engine.align("", "").rows()) == (1, ("", ""))


def test_one_reference_against_many_and_all_pairs(cli, fasta):
    def distances(*words):
        status, out, err = cli("align", *words, "--format", "csv")
        return [int(line.split(",")[0]) for line in out.splitlines()] if status == 0 else err

    one, two, three = fasta("AAAA"), fasta("AAAA", "AACC"), fasta("AAAC", "AAAA", "ACCC")
    assert distances(one, three) == [1, 0, 3]
    assert "add --one-reference" in distances(one, two)
    assert distances(one, two, "--one-reference") == [0, 2]
    assert distances(three, "--one-reference") == [1, 2]
    assert "needs one record" in distances(two, three, "--one-reference")
    assert "record 3 (s3) is left over" in distances(two, three)
    assert distances(three, "--all-pairs") == [1, 2, 3]
    assert distances(two, three, "--all-pairs") == [1, 0, 3, 1, 2, 1]
    assert "no pair" in distances(one, "--all-pairs")
