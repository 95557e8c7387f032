"""`generate`, which makes random pairs as in section 4.1 and appendix C.8 of the A*PA paper.

`model.py` checks the choice of error model, `edits.py` applies it, and `random_streams.py` supplies
the random numbers.
"""

from fractions import Fraction
from numbers import Integral, Real

import numpy as np

from engine._errors import InputError
from engine._generator.edits import edit, edit_iterated
from engine._generator.model import check_model
from engine._generator.random_streams import Purpose, random_letters, stream_for

LONGEST = 100_000_000  # The most letters in a generated A.
# The length of a tandem repeat's unit. The number is prime, so unless all its letters are equal, a
# unit cannot itself be a repeat of a shorter unit.
_UNIT = 5


def generate(
    n: int,
    e: float,
    seed: int = 0,
    *,
    noisy: int = 0,
    indel: int = 0,
    repeat: int = 0,
    errors: str = "fixed",
    order: str = "iterated",
    identity: bool = True,
    mix: str = "1:1:1",
) -> tuple[str, str]:
    """Return a random DNA sequence A, and a copy B with random edits, as two strings.

    By default this is the model of the A*PA paper. It makes floor(e * n) edits one after another,
    each a substitution, insertion or deletion with equal probability. A substitution may draw the
    same letter again, and edits may undo each other, so e = 0.05 gives an edit distance near 4.4%
    of n. The same arguments give the same pair in every release.

    - `n`: the length of A, up to 100,000,000.
    - `e`: the error rate, which is the number of edits per letter, from 0 to 1.
    - `seed`: the seed of the random numbers, from 0 to 2**64 - 1.

    Three keywords add regions that are hard to align. Each gives the region's length in letters.
    The regions are spaced evenly along A, in the order of the list below. Afterwards all of B,
    including the regions, is edited at the rate e.

    - `noisy`: a region of B that gets one extra edit for each letter.
    - `repeat`: a tandem repeat of a five-letter unit, in both sequences.
    - `indel`: one long deletion from B or, if negative, one long insertion of random letters.

    Four keywords choose another error model. They change B, but not A.

    - `errors`: how many edits are made. "fixed" makes floor(e * n), and "binomial" draws the total
      from a binomial distribution; both put them at uniformly random places. "bernoulli" edits each
      letter once with probability e. "geometric" gives each letter a geometrically distributed
      number of edits, with mean e.
    - `order`: with "iterated", an edit applies to the result of the earlier ones. With "upfront",
      every edit refers to a letter of A, and never to an inserted one.
    - `identity`: whether a substitution may draw the letter that it replaces.
    - `mix`: the relative weights of substitutions, insertions and deletions, such as "2:1:1".

    Raise `InputError` if an argument is out of range, or if the regions do not fit in n letters.

    >>> import engine
    >>> a, b = engine.generate(1000, 0.05, seed=1)
    >>> len(a), engine.align(a, b).distance <= 50
    (1000, True)
    >>> a, b = engine.generate(1000, 0, indel=100)
    >>> len(b), engine.align(a, b).distance
    (900, 100)
    """
    n = _check_integer("n", n, 0, LONGEST)
    seed = _check_integer("seed", seed, 0, 2**64 - 1)
    noisy = _check_integer("noisy", noisy, 0, n)
    repeat = _check_integer("repeat", repeat, 0, n)
    indel = _check_integer("indel", indel, -LONGEST, n)
    rate, model = _check_rate(e), check_model(errors, order, identity, mix)
    noisy_part, repeat_part, indel_part = _place_regions(n, [noisy, repeat, indel])

    a = random_letters(n, stream_for(seed, Purpose.REFERENCE))
    a[repeat_part] = _tandem_repeat(repeat, stream_for(seed, Purpose.REPEAT))
    b = a.copy()
    # The regions are changed from right to left, because each change shifts the letters after it.
    b[indel_part] = random_letters(max(-indel, 0), stream_for(seed, Purpose.INSERTION))
    b[noisy_part] = edit_iterated(b[noisy_part], noisy, model, stream_for(seed, Purpose.NOISE))
    return a.decode(), edit(b, rate, model, seed).decode()


def _check_integer(name: str, value: object, lowest: int, highest: int) -> int:
    number = int(value) if isinstance(value, Integral) and not isinstance(value, bool) else None
    if number is not None and lowest <= number <= highest:
        return number
    raise InputError(
        f"{name} must be a whole number from {lowest:,} to {highest:,}, not {value!r}."
    )


def _check_rate(e: object) -> Fraction:
    if isinstance(e, Real) and not isinstance(e, bool) and e <= 1 and not e < 0:
        # Use the decimal as written. In floating point, 0.29 * 100 is less than 29.
        return Fraction(repr(float(e)))
    raise InputError(f"e must be an error rate from 0 to 1 (0.05 for 5%), not {e!r}.")


def _place_regions(n: int, lengths: list[int]) -> list[slice]:
    """Return slices of A with these lengths, separated by equal distances.

    A negative length is an insertion, which gets an empty slice.
    """
    taken = sum(max(length, 0) for length in lengths)
    if taken > n:
        raise InputError(
            f"noisy, repeat and indel need {taken:,} letters together, but n is only {n:,}."
        )
    room = (n - taken) // (sum(map(bool, lengths)) + 1)
    parts = []
    end = 0
    for length in lengths:
        start = end + (room if length else 0)
        end = start + max(length, 0)
        parts.append(slice(start, end))
    return parts


def _tandem_repeat(length: int, stream: np.random.PCG64) -> bytearray:
    while len(set(unit := random_letters(_UNIT, stream))) == 1:
        pass
    return (unit * (length // _UNIT + 1))[:length]
