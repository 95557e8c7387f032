"""`simulate`, which makes a random reference and draws reads from it with the error model."""

from typing import NamedTuple

import numpy as np

from engine._events import Letters
from engine._limits import Limits, checked_limits, exceeded
from engine._record import Record
from engine.bucketing._checks import checked_integer
from engine.bucketing._error_model import Model, model_for
from engine.bucketing._thresholds import Floats

_ALPHABET = np.frombuffer(b"ACGT", np.uint8)
_EQUAL, _SUBSTITUTION, _INSERTION, _DELETION = range(4)


class SimulatedRead(NamedTuple):
    """A simulated read, and its true place. `Simulation` describes the fields."""

    name: str
    sequence: str
    strand: str
    start: int
    end: int


class Simulation(NamedTuple):
    """What `simulate` returns: a reference and its reads. See `simulate` for an example.

    - `reference`: an `engine.Record` named "reference".
    - `reads`: a tuple of reads. Each has a `name` (read1, read2 and so on), its `sequence`, and its
      true place: it is a noisy copy of `reference.sequence[start:end]`, and is reverse complemented
      if its `strand` is "-" rather than "+".
    """

    reference: Record
    reads: tuple[SimulatedRead, ...]


def simulate(
    reference_length: int,
    reads: int,
    error_rate: float,
    seed: int = 0,
    *,
    read_length: int = 700,
    limits: Limits | None = None,
) -> Simulation:
    """Return a `Simulation`: a random DNA reference, and noisy reads from both its strands.

    - `reference_length`: the letters in the reference, which must be at least twice `read_length`.
    - `reads`: the number of reads.
    - `error_rate`: the share of each alignment's columns that are errors, from 0.01 to 0.5. They
      are substitutions, insertions and deletions in the ratio 10:60:30.
    - `seed`: the seed of the random numbers. The same arguments give the same result in every
      release.
    - `read_length`: the exact number of letters in each read.
    - `limits`: a `Limits`, whose `length` bounds the reference, and all the reads together.

    An argument out of range raises `InputError`, and exceeding the limit raises `LimitError`.

    >>> from engine.bucketing import simulate
    >>> reference, reads = simulate(5000, 2, error_rate=0.2, read_length=100)
    >>> len(reference.sequence), [(read.name, len(read.sequence)) for read in reads]
    (5000, [('read1', 100), ('read2', 100)])
    """
    model, limits = model_for(error_rate), checked_limits(limits)
    read_length = checked_integer("The read length", read_length, 1, 10**8)
    length = checked_integer("The reference length", reference_length, 2 * read_length, 10**9)
    reads = checked_integer("The number of reads", reads, 0, 10**6)
    if max(length, reads * read_length) > limits.length:
        raise exceeded(limits, "length")
    # Use only the generator's raw output, which NumPy promises never to change.
    stream = np.random.PCG64(checked_integer("The seed", seed, 0, 2**64 - 1))
    reference = stream.random_raw(length // 8 + 1).astype("<u8").view(np.uint8)[:length]
    reference &= np.uint8(3)
    drawn = (_read(f"read{n + 1}", reference, model, read_length, stream) for n in range(reads))
    return Simulation(Record(name="reference", sequence=_spell(reference)), tuple(drawn))


def _read(
    name: str, reference: Letters, model: Model, length: int, stream: np.random.PCG64
) -> SimulatedRead:
    while True:  # Draw again in the rare case that too many of the columns are deletions.
        kinds = np.cumsum(model[:-1]).searchsorted(_uniform(stream, 2 * length), "right")
        columns = np.flatnonzero(kinds != _DELETION)[:length]
        if len(columns) == length:
            break
    used = np.cumsum(kinds != _INSERTION)[columns]
    place, side = _uniform(stream, 2)
    start = int(place * (len(reference) - used[-1] + 1))
    copied, chance = reference[start + used - 1], _uniform(stream, length)
    codes = np.select(
        [kinds[columns] == _EQUAL, kinds[columns] == _SUBSTITUTION],
        [copied, (copied + 1 + 3 * chance) % 4],
        4 * chance,
    ).astype(np.uint8)
    strand, codes = ("+", codes) if side < 0.5 else ("-", 3 - codes[::-1])
    return SimulatedRead(name, _spell(codes), strand, start, start + int(used[-1]))


def _uniform(stream: np.random.PCG64, count: int) -> Floats:
    return (stream.random_raw(count) >> np.uint64(32)) / 2.0**32


def _spell(codes: Letters) -> str:
    return _ALPHABET[codes].tobytes().decode()
