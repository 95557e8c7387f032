import random
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine._kmer_sample import ABSENT, REPEATED, look_up
from engine._kmers import hashed_kmers, longest_increasing
from engine._letters import as_array


def kmers(letters, k):
    return [letters[i : i + k] for i in range(len(letters) - k + 1)]


@pytest.mark.parametrize("k", [1, 2, 5, 9, 16])
@pytest.mark.parametrize("step", [1, 7])
def test_a_sample_says_where_b_has_each_kmer(k, step):
    for seed in range(20):
        a, b = engine.generate(200, 0.1, seed, repeat=seed * 4)
        sample, in_b = look_up(as_array(a), as_array(b), k, step), kmers(b, k)
        places = [[j for j, y in enumerate(in_b) if x == y] for x in kmers(a, k)[::step]]
        expected = [REPEATED if len(js) > 1 else js[0] if js else ABSENT for js in places]
        assert (sample.j.tolist(), sample.found) == (expected, sum(map(bool, places)))


@given(st.lists(st.integers(0, 8), max_size=9))
def test_the_longest_increasing_subsequence_is_that_of_brute_force(values):
    def increases(numbers):
        return list(numbers) == sorted(set(numbers))

    indices = longest_increasing(np.array(values, np.int64)).tolist()
    assert increases(indices)
    assert increases([values[index] for index in indices])
    assert not any(map(increases, combinations(values, len(indices) + 1)))


@pytest.mark.parametrize("k", [1, 2, 7, 12, 31, 32])
def test_hashes_are_equal_exactly_where_the_kmers_are(k):
    unit = bytes(random.Random(k).choices(b"ACDEFGHIKL", k=40))
    letters = unit + b"W" + unit[5:] + unit
    pairs = set(zip(kmers(letters, k), hashed_kmers(letters, k).tolist(), strict=True))
    assert len(pairs) == len({kmer for kmer, _ in pairs}) == len({code for _, code in pairs})
