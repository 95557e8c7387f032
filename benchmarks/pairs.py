"""The random pairs on which the authors' Rust program was measured."""

import numpy as np

_SUBSTITUTE, _INSERT, _DELETE = range(3)


def pair(n: int, e: float, seed: int) -> tuple[str, str]:
    """Return n random letters, and a copy in which each is edited with probability e.

    The reference figures hold for these very letters, so the order of the five draws is fixed.
    """
    random = np.random.RandomState(seed)
    a = random.randint(0, 4, n).astype(np.uint8)
    edits = random.randint(0, 3, n).astype(np.int8)
    edits[random.random_sample(n) >= e] = -1
    inserted = random.randint(0, 4, n).astype(np.uint8)
    b = (a + random.randint(1, 4, n).astype(np.uint8) * (edits == _SUBSTITUTE)) % 4

    b[edits == _DELETE] = 4
    places = np.flatnonzero(edits == _INSERT)
    b = np.insert(b, places, inserted[places])
    spell = bytes.maketrans(bytes(range(4)), b"ACGT")
    return a.tobytes().translate(spell).decode(), b.tobytes().translate(spell, b"\4").decode()
