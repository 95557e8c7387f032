"""A short pair is searched in one call of a kernel, which must change nothing but the time."""

import random

import numba
import numpy as np
import pytest

import engine
from engine._arena import new_arena, sort, zeros
from engine._astar import short_pair
from tests.hard_pairs import hard_pair
from tests.strategies import HEURISTICS, PRUNES


@pytest.fixture
def finished(monkeypatch):
    """Whether each attempt in one call gave a result."""
    outcomes, run = [], short_pair.run

    def spy(task):
        done = run(task)
        outcomes.append(done is not None)
        return done

    monkeypatch.setattr(short_pair, "run", spy)
    return outcomes


def both_ways(a, b, **options):
    result = engine.align(a, b, **options)
    assert result == engine.align(a, b, progress=lambda _: None, **options)
    return result


@pytest.mark.slow
def test_the_result_is_that_of_the_usual_way(finished):
    for seed in range(600):
        rng = random.Random(seed)
        options = {"heuristic": rng.choice(HEURISTICS[2:]), "prune": rng.choice(PRUNES)}
        options |= {"k": rng.choice([None, 2, 5]), "r": rng.choice([1, 2]), "dt": seed % 2 == 0}
        both_ways(*hard_pair(seed, rng.choice([4, 60, 300])), **options)
    assert len(finished) == 600
    assert 50 < sum(finished) < 550


@pytest.mark.parametrize("n", [20, 150, 1900])
@pytest.mark.parametrize("e", [0, 0.04, 0.1])
def test_an_ordinary_pair_has_room(finished, n, e):
    both_ways(*engine.generate(n, e, 1))
    assert finished == [True]


@pytest.mark.parametrize(("limit", "count"), [("states", "opened"), ("matches", "matches")])
def test_a_limit_holds_exactly(limit, count):
    pair = engine.generate(150, 0.05, 1)
    needed = engine.align(*pair).stats[count]
    for most, method in ((needed, "astar"), (needed - 1, "band")):
        assert both_ways(*pair, limits=engine.Limits(**{limit: most})).method == method


def test_an_arena_hands_out_separate_arrays_until_it_is_full():
    @numba.njit
    def fill(arena, size):
        letters, keys = zeros(size, np.uint8, arena), zeros(3, np.int64, arena)
        for place in range(size):
            letters[place] = 255
        keys[0] = 7
        sort(keys)
        return keys[0], keys[1], keys[2]

    assert fill(new_arena(64), 9) == (0, 0, 7)
    with pytest.raises(MemoryError):
        fill(new_arena(64), 33)
