"""Small pairs and options that are hard on an aligner."""

from hypothesis import strategies as st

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
