"""Seeded pairs that are hard on blocks of bit-vectors."""

import random

ALPHABETS = ["ACGT"] * 4 + ["AC", "ACGTN", "ACDEFGHIKLMNPQRSTVWY", "ABCDEFGHIJKLMNOPQRSTVWXYZ"]


def near_an_edge(rng, most):
    """Return a number up to `most`, usually next to the edge of a word, a strip or a block."""
    unit = rng.choice([1, 64, 64, 252, 256, 256, 512, 2048])
    return min(max(rng.randint(0, most) // unit * unit + rng.randint(-1, 1), 0), most)


def hard_pair(seed, longest):
    """Return a pair with noise, and with long indels, repeats or very unequal lengths."""
    rng = random.Random(seed)
    alphabet = rng.choice(ALPHABETS)

    def letters(count):
        return rng.choices(alphabet, k=count)

    a = letters(longest - near_an_edge(rng, longest))
    for _ in range(rng.choice([0, 0, 1, 3])):
        start, length = near_an_edge(rng, len(a)), near_an_edge(rng, min(len(a) // 3, 600))
        a[start : start + length] = (letters(rng.choice([1, 2, 5, 18, 64])) * length)[:length]
    b = a.copy()
    for _ in range(int(len(a) * rng.choice([0, 0.002, 0.03, 0.1, 0.2, 0.4]))):
        place, (removed, added) = rng.randint(0, len(b)), rng.choice([(1, 1), (0, 1), (1, 0)])
        b[place : place + removed] = letters(added)
    for _ in range(rng.choice([0, 1, 2, 4])):
        side = rng.choice([a, b])
        start, length = near_an_edge(rng, len(side)), near_an_edge(rng, longest // 3)
        source = near_an_edge(rng, len(a))
        piece = rng.choice([[], letters(length), a[source : source + length]])
        side[start : start + (rng.choice([0, length]) if piece else length)] = piece
    if rng.random() < 0.15:
        start = near_an_edge(rng, len(b))
        b = b[start : start + near_an_edge(rng, longest // 20)]
    pair = ["".join(a), "".join(b)]
    rng.shuffle(pair)
    return tuple(pair)
