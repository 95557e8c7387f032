"""The random edits that turn A into B: how many there are, where, and of which kind."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from engine._generator.model import DELETE, INSERT, SUBSTITUTE, Model
from engine._generator.random_streams import (
    ALPHABET,
    Purpose,
    random_integers,
    stream_for,
    successes,
)

_DELETED = ord("-")
_OTHER_LETTERS = {letter: ALPHABET.replace(bytes([letter]), b"") for letter in ALPHABET}


def edit(letters: bytearray, rate: Fraction, model: Model, seed: int) -> bytearray:
    """Return a copy of the letters with an average of `rate` edits per letter."""
    place_stream, stream = stream_for(seed, Purpose.PLACES), stream_for(seed, Purpose.EDITS)
    n = len(letters)
    if model.errors == "bernoulli":
        places = successes(n, rate, place_stream)
    elif model.errors == "geometric":
        places = _geometric_places(n, rate, place_stream)
    else:
        count = int(rate * n) if model.errors == "fixed" else len(successes(n, rate, place_stream))
        if model.order == "iterated":
            return edit_iterated(letters, count, model, stream)
        places = (place_stream.random_raw(count) % max(n, 1)).astype(np.intp)
    return _edit_places(letters, *np.unique(places, return_counts=True), model, stream)


def edit_iterated(
    letters: bytearray, count: int, model: Model, stream: np.random.PCG64
) -> bytearray:
    """Make `count` edits in turn, each at a uniformly random place in the result so far.

    `count` must not exceed the number of letters.

    Each letter has a *cell* in an array, and never moves, so that an edit takes constant time. A
    deletion only marks its cell as deleted. An insertion appends a cell to the array, and
    `follower[c]` is the inserted cell that comes right after cell c in the sequence. Cell 0 stands
    for the place before the first letter.
    """
    cells = bytearray([_DELETED]) + letters
    original = len(cells)
    follower: dict[int, int] = {}
    numbers = random_integers(stream)
    for _ in range(count):
        draw, choice = divmod(next(numbers), len(model.kinds))
        kind = model.kinds[choice]
        cell = next(numbers) % len(cells)
        # Draw again if the cell holds no letter. Only an insertion may use cell 0.
        while cells[cell] == _DELETED and (cell or kind != INSERT):
            cell = next(numbers) % len(cells)
        if kind == INSERT:
            if cell in follower:
                follower[len(cells)] = follower[cell]
            follower[cell] = len(cells)
            cells.append(ALPHABET[draw % 4])
        else:
            cells[cell] = _substitute(cells[cell], draw, model) if kind == SUBSTITUTE else _DELETED

    edited = bytearray()
    done = 0
    for cell in sorted(cell for cell in follower if cell < original):
        edited += cells[done : cell + 1]
        done = cell + 1
        while cell := follower.get(cell, 0):
            edited.append(cells[cell])
    return (edited + cells[done:original]).replace(bytes([_DELETED]), b"")


def _geometric_places(n: int, rate: Fraction, place_stream: np.random.PCG64) -> NDArray[np.intp]:
    """Return each position once for every edit that it gets.

    A position gets a first edit, and each further one, with probability e / (1 + e).
    """
    rounds = [successes(n, rate / (1 + rate), place_stream)]
    while len(last := rounds[-1]):
        rounds.append(last[successes(len(last), rate / (1 + rate), place_stream)])
    return np.concatenate(rounds)


def _edit_places(
    letters: bytearray,
    places: NDArray[np.intp],
    counts: NDArray[np.intp],
    model: Model,
    stream: np.random.PCG64,
) -> bytearray:
    """Apply counts[i] edits to the letter at places[i], for each i. The places must ascend."""
    numbers = random_integers(stream)
    mutate = _mutate_iterated if model.order == "iterated" else _mutate_upfront
    edited = bytearray()
    done = 0
    for place, count in zip(places.tolist(), counts.tolist(), strict=True):
        edited += letters[done:place] + mutate(letters[place], count, model, numbers)
        done = place + 1
    return edited + letters[done:]


def _mutate_upfront(letter: int, count: int, model: Model, numbers: Iterator[int]) -> bytearray:
    """Return what a letter becomes if each of `count` edits refers to the original letter.

    Letters that are inserted before it are never substituted or deleted.
    """
    inserted, now, deleted = bytearray(), letter, False
    for _ in range(count):
        draw, choice = divmod(next(numbers), len(model.kinds))
        if model.kinds[choice] == INSERT:
            inserted.append(ALPHABET[draw % 4])
        elif model.kinds[choice] == DELETE:
            deleted = True
        else:
            now = _substitute(letter, draw, model)
    return inserted if deleted else inserted + bytes([now])


def _mutate_iterated(letter: int, count: int, model: Model, numbers: Iterator[int]) -> bytearray:
    """Return what a letter becomes if each of `count` edits applies to the result so far."""
    piece = bytearray([letter])
    for _ in range(count):
        draw, choice = divmod(next(numbers), len(model.kinds))
        at = next(numbers) % max(len(piece), 1)
        if model.kinds[choice] == INSERT:
            piece.insert(at, ALPHABET[draw % 4])
        elif model.kinds[choice] == DELETE:
            del piece[at : at + 1]
        elif piece:
            piece[at] = _substitute(piece[at], draw, model)
    return piece


def _substitute(old: int, draw: int, model: Model) -> int:
    return ALPHABET[draw % 4] if model.identity else _OTHER_LETTERS[old][draw % 3]
