import random
from pathlib import Path

import pytest

import engine
from engine import _gap_joiner
from engine._gap_joiner import join_gaps
from engine._letters import as_array
from tests.hard_pairs import hard_pair
from tests.truth import cigar_cost

EXAMPLES = Path(__file__).resolve().parents[2] / "assets" / "examples"
METHODS = ["astar", "band", "wfa", "astarpa2"]


def gaps(cigar):
    return cigar.count("I") + cigar.count("D")


def join(a, b, cigar):
    joined = join_gaps(as_array(a), as_array(b), cigar)
    assert cigar_cost(a, b, joined) == cigar_cost(a, b, cigar)
    assert gaps(joined) < gaps(cigar) or joined == cigar
    return joined


def joined(a, b, method="band"):
    return join(a, b, engine.align(a, b, method=method).cigar)


def fewest_gaps(a, b):
    """Gotoh's tables, in which an edit costs more than all the gaps could."""
    edit, never = len(a) + len(b) + 1, 10**12
    best, deleting = [0] + [1 + j * edit for j in range(1, len(b) + 1)], [never] * (len(b) + 1)
    for i, x in enumerate(a, 1):
        above, best, inserting = best, [1 + i * edit], never
        for j, y in enumerate(b, 1):
            deleting[j] = min(deleting[j], above[j] + 1) + edit
            inserting = min(inserting, best[-1] + 1) + edit
            best.append(min(above[j - 1] + edit * (x != y), deleting[j], inserting))
    return best[-1] % edit


def without(letters, *ranges):
    for start, length in reversed(ranges):
        letters = letters[:start] + letters[start + length :]
    return letters


@pytest.mark.parametrize("method", METHODS)
def test_bard1_has_one_gap(method):
    a, b = (record.sequence for record in engine.read(EXAMPLES / "bard1_long_indel.fa"))
    cigar = joined(a, b, method)
    assert gaps(cigar) == 1
    assert "=1353D" in cigar


@pytest.mark.parametrize("method", METHODS)
def test_clean_indels_give_a_gap_each(method):
    rng = random.Random(1)
    for _ in range(150):
        a = "".join(rng.choices(rng.choice(["ACGT", "ACGT", "AT", "ACDEFGHIKLMN"]), k=1500))
        start, ranges = rng.choice([0, 3, 300]), []
        for _ in range(rng.choice([1, 2, 2, 3])):
            ranges.append((start, rng.choice([2, 7, 40, 200])))
            start += ranges[-1][1] + rng.choice([1, 4, 12, 40, 200])
        pair = [a, without(a, *ranges)]
        rng.shuffle(pair)
        assert gaps(joined(*pair, method)) <= len(ranges)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(5))
def test_edits_elsewhere_do_no_harm(method, seed):
    a, _ = engine.generate(5000, 0, seed)
    b = without(a, (500, 1), (2000, 300), (2330, 200), (4500, 2))
    for place in (100, 1200, 3500):
        b = b[:place] + "N" + b[place + 1 :]
    assert gaps(joined(a, b, method)) == 4


def test_a_substitution_among_the_pieces_returns_to_its_place():
    rng, tried, reached = random.Random(2), 0, 0
    for seed in range(1000):
        a, place = engine.generate(300, 0, seed)[0], rng.randint(60, 90)
        b = without(a, (100, 60))
        b = b[:place] + rng.choice("ACGT".replace(b[place], "")) + b[place + 1 :]
        cigar = joined(a, b)
        if "X" in cigar:  # or else scattering is cheaper than one gap
            tried, reached = tried + 1, reached + (gaps(cigar) == 1)
    assert reached >= 0.93 * tried > 100


def test_long_deletions():
    a, _ = engine.generate(200_000, 0)
    assert gaps(joined(a, without(a, (50_000, 30_000), (80_100, 20_000)))) == 2


def test_two_deletions_in_a_repeat_are_one():
    assert join("G" + "AC" * 50 + "T", "G" + "AC" * 47 + "T", "1=2D90=4D5=") == "91=6D5="


def test_opposite_gaps_become_substitutions():
    assert join("TACG", "TCAG", "1=1D1=1I1=") == "1=2X1="


def test_an_alignment_that_is_not_optimal_keeps_its_cost():
    assert join("ACGT", "ACGT", "4D4I") == "4D4I"


@pytest.mark.parametrize(("longest", "pairs"), [(40, 1000), (2000, 200)])
def test_hard_pairs_keep_their_cost(longest, pairs):
    for seed in range(pairs):
        joined(*hard_pair(seed, longest), METHODS[seed % 4])


def test_a_one_off_needs_no_kernel_for_a_short_pair_and_agrees_with_it(monkeypatch):
    pairs = [hard_pair(seed, 400) for seed in range(100)]
    given = [(as_array(a), as_array(b), engine.align(a, b, method="band").cigar) for a, b in pairs]
    expected = [join_gaps(*each) for each in given]
    monkeypatch.setattr(_gap_joiner, "_compiled_join", None)
    assert [join_gaps(*each, one_off=True) for each in given] == expected


def test_a_long_one_off_is_not_left_to_python(monkeypatch):
    monkeypatch.setattr(_gap_joiner, "_join", None)
    a, b = as_array("A" * 10_000), as_array("A" * 9998)
    assert gaps(join_gaps(a, b, "1D5=1D9993=", one_off=True)) == 1


def test_the_fewest_gaps_are_usually_reached():
    reached = 0
    for seed in range(300):
        a, b = engine.generate(60, 0.1, seed, indel=seed % 3 * 6)
        found, fewest = gaps(joined(a, b, METHODS[seed % 4])), fewest_gaps(a, b)
        assert found >= fewest
        reached += found == fewest
    assert reached >= 270
