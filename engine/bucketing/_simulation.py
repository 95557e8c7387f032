"""A random reference, and reads drawn from it by the alignment model."""

from typing import NamedTuple

import numpy as np

from engine._events import Letters
from engine._files.record import Record
from engine._limits import Limits, checked_limits, exceeded
from engine.bucketing._checks import whole
from engine.bucketing._model import Model, model_for
from engine.bucketing._rule import Floats

_ALPHABET = np.frombuffer(b"ACGT", np.uint8)
_EQUAL, _SUBSTITUTION, _INSERTION, _DELETION = range(4)


class SimulatedRead(NamedTuple):
    """A read, and the place `reference[start:end]` that it came from."""

    name: str
    sequence: str
    strand: str  # "+" or "-"
    start: int
    end: int


class Simulation(NamedTuple):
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
    """Return random letters, and noisy reads of exactly `read_length` from both their strands.

    A share `error_rate` of the alignment's columns are substitutions, insertions and deletions,
    at 10:60:30. The reference must be at least twice as long as a read. The same arguments give
    the same result in every release.
    """
    model, limits = model_for(error_rate), checked_limits(limits)
    read_length = whole("The read length", read_length, 1, 10**8)
    length = whole("The reference length", reference_length, 2 * read_length, 10**9)
    reads = whole("The number of reads", reads, 0, 10**6)
    if max(length, reads * read_length) > limits.length:
        raise exceeded(limits, "length")
    # Only raw words, whose sequence NumPy promises to keep.
    stream = np.random.PCG64(whole("The seed", seed, 0, 2**64 - 1))
    reference = stream.random_raw(length // 8 + 1).astype("<u8").view(np.uint8)[:length]
    reference &= np.uint8(3)
    drawn = (_read(f"read{n + 1}", reference, model, read_length, stream) for n in range(reads))
    return Simulation(Record(name="reference", sequence=_spell(reference)), tuple(drawn))


def _read(
    name: str, reference: Letters, model: Model, length: int, stream: np.random.PCG64
) -> SimulatedRead:
    while True:  # a short read may, rarely, need more columns than these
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
