import random
import subprocess
import sys
import threading
from itertools import combinations, product
from pathlib import Path

import edlib
import pytest
from Bio.Data.IUPACData import ambiguous_dna_values
from Bio.Seq import reverse_complement

import engine
from engine._advice import ambiguous_edits
from engine._placement import Fit, fit, hints
from engine._progress import Monitor
from tests.hard_pairs import hard_pair
from tests.truth import distance

ROOT = Path(__file__).resolve().parents[2]
NAMES = "free_ends", "both_strands", "circular"
CHOICES = [names for size in (1, 2, 3) for names in combinations(NAMES, size)]


def example(name):
    path = ROOT / "assets" / "examples" / f"{name}.fa"
    return [record.sequence.upper() for record in engine.read(path)]


def letters(rng, count, alphabet="ACGT"):
    return "".join(rng.choices(alphabet, k=count))


def noisy(rng, text, rate):
    def edited(letter):
        return rng.choice(["", letters(rng, 1), letters(rng, 1) + letter])

    return "".join(edited(letter) if rng.random() < rate else letter for letter in text)


def turned(text, rotation):
    return text[rotation:] + text[:rotation]


def inside(a, b):
    return edlib.align(b, a, mode="HW")["editDistance"] if a and b else len(b)


def fitted(a, b, *names):
    """Return the fit, and the distance that it gives."""
    found = fit(a.encode(), b.encode(), **dict.fromkeys(names, True))
    strand = reverse_complement(b) if found.strand == "-" else b
    prepared = a[found.start : found.end], turned(strand, found.rotation)
    assert found.apply(a.encode(), b.encode()) == tuple(x.encode() for x in prepared)
    assert all(type(x) in (int, str) for x in found)
    return found, distance(*prepared)


def hinted(a, b, *names):
    known = inside(a, b) if "free_ends" in names else distance(a, b)
    return hints(a.encode(), b.encode(), known, **dict.fromkeys(names, True))


def misfit(rng, length, rate, names):
    """Return a pair that needs these keywords, and its distance before it was spoiled."""
    a = letters(rng, length)
    b = noisy(rng, a, rate)
    before = distance(a, b)
    if "free_ends" in names:
        a = letters(rng, rng.randint(length, 3 * length)) + a + letters(rng, rng.randint(0, length))
    if "circular" in names:
        b = turned(b, rng.randint(length // 4, 3 * length // 4))
    return a, reverse_complement(b) if "both_strands" in names else b, before


def hard_dna(seed, longest):
    dna = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ACCGTAGCTAGCTNAGCTATTGCAGT")
    a, b = (text.translate(dna) for text in hard_pair(seed, longest))
    return a, reverse_complement(b) if seed % 2 else b


@pytest.mark.parametrize(("longest", "pairs"), [(12, 400), (300, 200), (6000, 60)])
def test_free_ends_and_strands_are_exact(longest, pairs):
    for seed in range(pairs):
        a, b = hard_dna(seed, longest)
        assert fitted(a, b, "free_ends")[1] == inside(a, b)
        for truth, names in ((distance, NAMES[1:2]), (inside, NAMES[:2])):
            found, cost = fitted(a, b, *names)
            assert (cost, found.strand) == min(
                (truth(a, b), "+"), (truth(a, reverse_complement(b)), "-")
            )


def test_strands_that_nearly_tie():
    rng = random.Random(1)
    for _ in range(60):
        half = letters(rng, rng.choice([5, 400, 3000]))
        b = noisy(rng, half + reverse_complement(half), 1 / len(half))
        cut = rng.randint(0, len(b))
        a = noisy(rng, b[:cut] + letters(rng, rng.choice([0, 2000])) + b[cut:], 0.1)
        found, cost = fitted(a, b, "both_strands")
        assert (cost, found.strand) == min(
            (distance(a, b), "+"), (distance(a, reverse_complement(b)), "-")
        )


@pytest.mark.parametrize("names", CHOICES)
def test_ties_change_nothing(names):
    assert fitted("ACGT" * 50, "ACGT" * 50, *names) == (Fit(0, 200, "+", 0), 0)


@pytest.mark.parametrize("names", CHOICES)
@pytest.mark.parametrize(("length", "rate"), [(30, 0), (300, 0.2), (3000, 0), (3000, 0.15)])
def test_a_spoiled_pair_is_restored(names, length, rate):
    rng = random.Random(2)
    for _ in range(4):
        a, b, before = misfit(rng, length, rate, names)
        assert fitted(a, b, *names)[1] <= before


def test_turning_is_never_worse():
    for seed in range(200):
        a, b = hard_dna(seed, 2000 if seed % 3 else 20)
        assert fitted(a, b, "circular")[1] <= distance(a, b)
        assert fitted(a, b, "circular", "free_ends")[1] <= inside(a, b)


def best_of_all_rotations(a, b):
    return min(inside(a, turned(b, rotation)) for rotation in range(len(b)))


def contig(rng, b, rate, partials):
    """Return a sequence with one whole copy of a circle among some partial ones."""
    shares = [1, *(rng.uniform(0.3, 0.97) for _ in range(partials))]
    rng.shuffle(shares)
    copies = (turned(b, rng.randrange(len(b)))[: int(share * len(b))] for share in shares)
    gaps = [0, 0, 20, len(b) // 4, len(b)]
    return "".join(letters(rng, rng.choice(gaps)) + noisy(rng, copy, rate) for copy in copies)


@pytest.mark.parametrize("partials", [1, 3, 20])
def test_an_exact_copy_of_a_plasmid_is_found_among_partial_ones(partials):
    rng = random.Random(partials)
    for _ in range(30 // partials):
        b = letters(rng, rng.randint(500, 4000))
        assert fitted(contig(rng, b, 0, partials), b, "circular", "free_ends")[1] == 0


def test_an_exact_copy_is_told_from_tandem_copies_with_one_edit_each():
    b = letters(random.Random(9), 40_000)
    middle, early = (b[:at] + "N" + b[at + 1 :] for at in (20_000, 19_990))
    assert fitted(middle * 3, turned(b, 777), "circular", "free_ends")[1] == 1
    # Only ten rotations fit between the edits of the second copy and the third.
    assert fitted(early + early + middle, turned(b, 777), "circular", "free_ends")[1] == 0


@pytest.mark.parametrize(("length", "rate"), [(12, 0.1), (60, 0.2), (200, 0.03), (200, 0.12)])
def test_a_noisy_circle_gets_the_best_of_all_rotations(length, rate):
    rng = random.Random(10)
    for _ in range(10):
        b = letters(rng, length)
        a = contig(rng, b, rate, 2)
        assert fitted(a, b, "circular", "free_ends")[1] == best_of_all_rotations(a, b)


def test_the_mitochondria_as_they_are_published():
    human, orangutan = example("mito_human_orang_same_start")
    human = turned(human, -576)
    assert distance(human, orangutan) == 3315
    assert hinted(human, orangutan) == ("circular",)
    assert fitted(human, orangutan, "circular")[1] <= 2513 + 3


@pytest.mark.parametrize("alphabet", ["AT", "ACDEFGHIKLMNPQRSTVWY"])
def test_any_alphabet_can_be_turned(alphabet):
    a = letters(random.Random(3), 2000, alphabet)
    assert fitted(a, turned(a, 700), "circular") == (Fit(0, 2000, "+", 1300), 0)


def test_a_repeat_has_no_anchors_and_is_turned_all_the_same():
    a = letters(random.Random(4), 50) * 60
    assert fitted(a, turned(a, 20), "circular")[1] == 0


def test_the_cut_may_lie_in_a_long_stretch_that_differs():
    rng = random.Random(5)
    shared = letters(rng, 30_000)
    a, b = (letters(rng, 6000) + shared + letters(rng, 4000) for _ in "ab")
    assert fitted(a, turned(b, 15_000), "circular")[1] <= 1.01 * distance(a, b)


def test_refusals():
    with pytest.raises(engine.InputError, match="nucleotides"):
        fit(b"MKLVE", b"MKLLE", both_strands=True)
    with pytest.raises(engine.LimitError):
        fit(b"ACGT", b"ACG", circular=True, limits=engine.Limits(length=3))


@pytest.mark.parametrize("name", NAMES)
def test_cancelling(name):
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(engine.Cancelled):
        fit(b"ACGTT", b"ACG", **{name: True}, monitor=Monitor(cancel=cancel))


@pytest.mark.parametrize("names", CHOICES)
@pytest.mark.parametrize(("length", "rate"), [(400, 0), (3000, 0.15)])
def test_hints_name_what_is_missing(names, length, rate):
    a, b, _ = misfit(random.Random(6), length, rate, names)
    assert hinted(a, b) == hints(a.encode(), b.encode(), None) == names
    assert hinted(a, b, names[0]) == names[1:]


@pytest.mark.parametrize("names", [names for names in CHOICES if "free_ends" in names])
@pytest.mark.parametrize(("length", "rate"), [(400, 0), (3000, 0.15)])
def test_a_inside_b_gets_the_hint_to_swap(names, length, rate):
    long, short, _ = misfit(random.Random(6), length, rate, names)
    assert hinted(short, long) == hinted(short, long, "free_ends") == ("swap", *names)
    assert hints(short.encode(), long.encode(), None) == ("swap", *names)
    assert hinted(short, long, *NAMES) == ("swap", "free_ends")


def test_the_swap_is_hinted_for_a_slight_overhang_and_for_a_primer():
    b = letters(random.Random(7), 3000)
    for a in (b[100:-100], b[:60], b[-60:], b[1000:1020]):
        assert hinted(a, b) == hinted(a, b, "free_ends") == ("swap", "free_ends")
    assert hinted(b[1000:1010], b, "free_ends") == ("swap", "free_ends")
    assert hinted(b[1000:1010], b) == hinted("", b, "free_ends") == ()
    assert hinted(b[:1000] + b[2000:], b, "free_ends") == ()


def test_hints_at_slight_misfits():
    a = letters(random.Random(7), 3000)
    assert hinted(a, turned(a, 100)) == hinted(a, turned(a, -100)) == ("circular",)
    assert hinted(a, a[100:-100]) == hinted(a, a[1000:1020]) == ("free_ends",)


def unrelated(rng, length):
    alphabet = rng.choice(["ACGT", "ACGT", "AAAATTTTCG", "AT", "ACDEFGHIKLMNPQRSTVWY"])
    return letters(rng, length, alphabet), letters(rng, rng.randint(0, 2 * length), alphabet)


def diverged(rng, length):
    a = letters(rng, length)
    return a, noisy(rng, a, rng.uniform(0, 0.6))


def skipping(rng, length):
    left, right = (letters(rng, rng.randint(100, 100 + length)) for _ in "lr")
    pair = [left + letters(rng, length) + right, noisy(rng, left + right, rng.choice([0, 0.05]))]
    return rng.sample(pair, 2)


def repeating(rng, length):
    left, right, unit = letters(rng, 100), letters(rng, 100), letters(rng, rng.choice([1, 5, 60]))
    lengths, rate = (length, rng.randint(0, 2 * length)), rng.choice([0, 0.03])
    return [noisy(rng, left + (unit * each)[:each] + right, rate) for each in lengths]


@pytest.mark.parametrize("make", [unrelated, diverged, skipping, repeating])
def test_no_false_hints(make):
    rng = random.Random(8)
    for _ in range(2000 if make is unrelated else 600):
        assert not hinted(*make(rng, int(10 ** rng.uniform(0.5, 3.3))))


@pytest.mark.parametrize("name", ["bard1_long_indel", "saureus_tandem_repeat", "orchid_its"])
def test_no_hints_for_the_examples(name):
    a, b = example(name)
    assert not hinted(a, b)
    assert not hints(a.encode(), b.encode(), None)


def test_hints_need_no_numba():
    program = """import sys, engine
from engine._placement import hints
a = engine.generate(1000, 0)[0].encode()
assert hints(a, a[300:500], 800) and "numba" not in sys.modules"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


def test_ambiguous_edits_follow_the_codes():
    codes = {code: set(bases) for code, bases in ambiguous_dna_values.items() if code != "X"}
    for x, y in product(codes, repeat=2):
        if x != y:
            a, b = f"GGA{x}C".encode(), f"A{y}CT".encode()
            assert ambiguous_edits(a, b, "2D1=1X1=1I") == bool(codes[x] & codes[y])


def test_other_edits_are_not_ambiguous():
    assert ambiguous_edits(b"ANNT", b"ANT", "2=1D1=") == 0
    assert ambiguous_edits(b"MKLNE", b"MKLAE", "3=1X1=") == 0
    assert ambiguous_edits(b"", b"", "") == 0


@pytest.mark.parametrize("e", [0.01, 0.1, 0.2])
@pytest.mark.parametrize("n", [2500, 12_000])
def test_reusing_the_sample_of_the_divergence_gives_the_same_hints(n, e):
    a, b = engine.generate(n, e, n)
    flipped = b[::-1].translate(str.maketrans("ACGT", "TGCA"))
    expected = {
        b: (),
        b[n // 3 :] + b[: n // 3]: ("circular",),
        b[n // 5 : -n // 5]: ("free_ends",),
        flipped: ("both_strands",),
        b[: n // 3] + b[n // 2 :]: (),
        engine.generate(n, 0, 1)[0]: (),
    }
    for query, options in expected.items():
        # With both k and r given, the pair is not sampled.
        for given in ({}, {"k": 12, "r": 1}):
            notices = engine.align(a, query, method="band", **given).notices
            assert tuple(name for each in notices for name in each.data["options"]) == options
