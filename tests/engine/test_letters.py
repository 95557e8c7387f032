import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

import engine
from engine._letters import clean_pair


@pytest.mark.parametrize(
    "typed", ["acgt", b"AcGu", " 1 ac gt\r\n", "AC\xa0G\u200bT", "\ufeffACGU".encode()]
)
def test_case_spacing_and_rna_need_no_notice(typed):
    assert clean_pair(typed, "") == (b"ACGT", b"", ())


def test_gaps_and_a_final_star_are_dropped_with_notices():
    a, b, notices = clean_pair("A--C.G", "ACG*\n")
    assert (a, b) == (b"ACG", b"ACG")
    assert notices == ("Dropped 3 gap signs (- or .) from A.", "Dropped the final * from B.")


def test_a_stop_inside_a_protein_keeps_its_place_as_x():
    a, b, notices = clean_pair("MKV-LAT*GH\n*EW*", "MKV*GH")
    assert (a, b) == (b"MKVLATXGHXEW", b"MKVXGH")
    assert "Read 2 stops (*) inside A as X, from letter 7." in notices


def test_u_stays_when_either_sequence_is_not_nucleotides():
    a, b, notices = clean_pair("cut", "quiz")
    assert (a, b) == (b"CUT", b"QUIZ")
    assert "every edit costs 1" in notices[0]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("AC?T", "B has '\\?' at position 3"),
        ("ACGT\nA*T", "'\\*' at line 2, column 2: it may only come last"),
        ("A\u0421GT", "U\\+0421"),
        (None, "must be str or bytes"),
    ],
)
def test_anything_else_is_refused_with_its_place(typed, message):
    with pytest.raises(engine.InputError, match=message):
        clean_pair("", typed)


@pytest.mark.parametrize("other", ["GCTAAAGACAAT", "GCTAAAGACAAX", "GCTAAAGACAAI"])
def test_u_is_read_as_t_with_a_notice_despite_a_mask_or_an_odd_letter(other):
    a, b, notices = clean_pair("GCUAAAGACAAU", other)
    assert (a, b.decode(), notices[-1]) == (b"GCTAAAGACAAT", other, "Read U as T in A.")


def test_digits_that_are_not_positions_and_other_changes_are_said():
    a, b, notices = clean_pair("ACGT7ACGT", "5'-ACGTACGTAC?T-3'")
    assert (a, b) == (b"ACGTACGT", b"ACGTACGTACNT")
    assert notices == (
        "In line 1 of A: dropped digits that are not positions, first '7'.",
        "In B: dropped the marks of the 5' and 3' ends.",
        "In B: read ? as N.",
    )


@pytest.mark.parametrize("kind", [Seq, MutableSeq, lambda letters: SeqRecord(Seq(letters))])
def test_align_and_trace_take_records_and_biopythons_objects(kind):
    record = engine.Record(name="x", sequence="gattaca", notices=("From its file.",))
    result = engine.align(record, kind("GATCA"))
    assert (result.distance, result.notices) == (2, ("From its file.",))
    assert engine.trace(kind("GATCA"), record).a == "GATCA"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("12345", "digits and no letters"),
        (">a\nACGT", "give it to engine.read"),
        (Seq(None, 10), "A is undefined"),
        (Seq({2: "AC"}, 10), "A is undefined"),
        (SeqRecord(None), "A is undefined"),
    ],
    ids=range(5),
)
def test_align_refuses_what_is_no_sequence(given, message):
    with pytest.raises(engine.InputError, match=message):
        engine.align(given, "ACGT")
