"""A valid file is believed: whatever its case, gaps, blocks and wrapping, its letters are read."""

import io
import random

import pytest
from Bio import SeqIO

import engine
from engine._files.reader import read_text
from engine._letters import clean

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
ALPHABETS = {
    "DNA": "ACGT",
    "RNA": "ACGU",
    "DNA with some codes": "ACGT" * 6 + "NRYSWKMBDHV",
    "only codes": "ACGTNRYSWKMBDHV",
    "protein": AMINO_ACIDS,
    "protein with stops and rare letters": AMINO_ACIDS * 3 + "BZXUOJ*",
    "silk": "GA" * 8 + "SSY" + "E",
}


def pieces(text, size):
    return [text[at : at + size] for at in range(0, len(text), size)]


def written_freely(chance, alphabet):
    """Return a random sequence in runs of either case, with gaps, in blocks and wrapped."""
    length = chance.randint(1, chance.choice([15, 70, 300]))
    small_share, gap_share = chance.choice([0, 0.5, 1]), chance.choice([0, 0.3])
    letters = ""
    while len(letters) < length:
        run = "".join(chance.choices(alphabet, k=chance.randint(1, 25)))
        letters += run.lower() if chance.random() < small_share else run
        if chance.random() < gap_share:
            letters += chance.choice("--.") * chance.randint(1, 5)
    width = chance.choice([7, 10, 50, 60, 64, 80, 1000])
    block = chance.choice([width, width, 10, 5, 3, None])  # None spaces each line differently
    lines = pieces(letters[:length], width)
    return "\n".join(" ".join(pieces(line, block or chance.randint(1, 30))) for line in lines)


@pytest.mark.parametrize("kind", ALPHABETS)
def test_any_valid_fasta_gives_biopythons_letters(kind):
    chance = random.Random(kind)
    for _ in range(250):
        text = "".join(f">r{n} x\n{written_freely(chance, ALPHABETS[kind])}\n" for n in range(2))
        expected = [(row.id, str(row.seq)) for row in SeqIO.parse(io.StringIO(text), "fasta")]
        assert [(row.name, row.sequence) for row in engine.read(text.encode())] == expected, text


@pytest.mark.parametrize("kind", [kind for kind in ALPHABETS if "stops" not in kind])
def test_strings_and_fields_are_believed_too(kind):
    chance = random.Random(kind)
    for _ in range(150):
        text = written_freely(chance, ALPHABETS[kind])
        assert clean(text, "A")[0].decode() == "".join(filter(str.isalpha, text)).upper(), text
        assert read_text(text, one_sequence=True)[0].sequence == "".join(text.split()), text


@pytest.mark.parametrize("alphabet", ["ACGT", "acgu", AMINO_ACIDS])
@pytest.mark.parametrize("block", [60, 10])
def test_ordinary_fasta_gets_no_notice(alphabet, block):
    chance = random.Random(block)
    for length in range(21, 190):
        lines = pieces("".join(chance.choices(alphabet, k=length)), 60)
        text = ">a\n" + "\n".join(" ".join(pieces(line, block)) for line in lines)
        assert next(engine.read(text.encode())).notices == (), text


@pytest.mark.parametrize("length", [20, 30, 50, 60, 100])
def test_pairs_parted_by_blank_lines_stay_pairs(length):
    for seed in range(40):
        pairs = [engine.generate(length, 0.1, seed=2 * seed + n) for n in range(2)]
        text = "\n\n".join(f"{a}\n{b}" for a, b in pairs)
        found = [record.sequence for record in engine.read(text.encode())]
        assert found == [*pairs[0], *pairs[1]], text


@pytest.mark.parametrize(
    "lines",
    [
        ["ATGGCCAAGTTC GGCTTTGACTAA", "ATGGCCAAGTTCGGCTTTGACTAA"],
        ["GAAGTCTTCA TGCABAGAMGYWCSTTMGA", "GAAGTCTTCATGCACAGAAGCTCGTTAGA"],
        ["Dag agtckaac ac gyc sgtmchabwtvgcramttgn ab artgcgg rya cabtgk acgt", "TGCGG"],
        ["GCI GAY TTI GGC AAG", "GCTGATTTCGGCAAG"],
        [engine.generate(length, 0, seed=n)[0] for n, length in enumerate([300, 300, 300, 280])],
    ],
    ids=["two parts", "barcode and primer", "uneven spaces", "inosine", "too wide to be wrapped"],
)
def test_each_bare_line_is_a_sequence(lines):
    records = engine.read("\n".join(lines).encode())
    assert [record.sequence for record in records] == [line.replace(" ", "") for line in lines]


def test_a_pair_of_capitalised_words():
    assert [row.sequence for row in engine.read(b">Gattaca\n<Gcatgcu")] == ["Gattaca", "Gcatgcu"]
