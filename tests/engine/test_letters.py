import pytest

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
