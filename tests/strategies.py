"""Small pairs and options that are hard on an aligner."""

from hypothesis import strategies as st

from engine import Costs

HEURISTICS = ("none", "gap", "sh", "csh", "gcsh")
PRUNES = ("none", "start", "end", "both")


@st.composite
def pairs(draw, longest=40):
    """Related, repetitive or unrelated sequences over a small alphabet; some are empty."""
    random = draw(st.randoms(use_true_random=True))
    alphabet = draw(st.sampled_from(["ACGT", "AC", "ACGTN", "A", "CDEKLMW"]))
    length = draw(st.integers(0, longest))
    kind = draw(
        st.sampled_from(["related", "related", "repeat", "repeat", "unrelated", "disjoint"])
    )
    a = "".join(random.choices(alphabet, k=length))
    if kind == "repeat":
        a = (a[: random.randint(1, 5)] * length)[:length]
    if kind in ("unrelated", "disjoint"):
        other = alphabet if kind == "unrelated" else "RY"
        return a, "".join(random.choices(other, k=random.randint(0, longest)))
    b = a
    for _ in range(random.randint(0, length // 3 + 1)):
        at, cut = random.randint(0, len(b)), random.choice([0, 1, 1, 1, 6])
        b = b[:at] + "".join(random.choices(alphabet, k=random.randint(0, 2))) + b[at + cut :]
    return a, b


@st.composite
def searches(draw, heuristics=("sh", "csh", "gcsh", "gcsh")):
    r = draw(st.sampled_from([1, 2, 2]))
    return {
        "heuristic": draw(st.sampled_from(heuristics)),
        "k": draw(st.integers(max(r, 2), 6)),
        "r": r,
        "prune": draw(st.sampled_from(["start", "end", "both", "both", "none"])),
        "dt": draw(st.booleans()),
    }


@st.composite
def costs(draw):
    """Costs other than unit costs: well-known ones, small ones, and some at the limits."""
    random = draw(st.randoms(use_true_random=True))
    small = random.randint(1, 9), random.randint(0, 12), random.randint(1, 5)
    large = random.randint(1, 40), random.randint(0, 60), random.randint(1, 9)
    extreme = random.choice([(255, 255, 255), (1, 255, 1), (255, 0, 1), (1, 0, 255)])
    known = random.choice([(4, 6, 2), (4, 6, 2), (5, 5, 3), (1, 1, 1), (2, 0, 1), (18, 19, 6)])
    chosen = random.choice([known, known, small, small, small, large, large, extreme])
    return Costs(*(chosen if chosen != (1, 0, 1) else (2, 0, 2)))
