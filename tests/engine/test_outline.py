"""The outline of a pair: when it makes `auto` skip A*, and how it guides band doubling."""

import random
from pathlib import Path

import numpy as np
import pytest

import engine
from engine._baselines import band
from engine._baselines.recorder import Recorder
from engine._cigar import to_cigar
from engine._divergence import Divergence, Outline
from engine._letters import as_array
from engine._progress import Monitor
from tests import truth
from tests.hard_pairs import hard_pair

EXAMPLES = Path(__file__).resolve().parents[2] / "assets" / "examples"


def stages(a, b, **options):
    reports = []
    result = engine.align(a, b, progress=reports.append, **options)
    assert result.distance == truth.distance(a, b) == truth.cigar_cost(a, b, result.cigar)
    return list(dict.fromkeys(report.stage for report in reports))


def with_indels():
    a, b = engine.generate(30_000, 0.03, 1)
    return a, b[:5000] + b[8000:20_000] + engine.generate(2000, 0, 2)[0] + b[20_000:]


def mitochondria():
    return [x.sequence for x in engine.read(EXAMPLES / "mito_human_orang_same_start.fa")]


@pytest.mark.parametrize("make", [with_indels, mitochondria])
def test_a_hard_pair_skips_astar_and_needs_one_pass(make):
    a, b = make()
    _, scout, only_pass, traceback = stages(a, b)
    assert (scout, traceback) == ("Finding an upper bound", "Tracing back")
    assert int(only_pass.split()[-1].replace(",", "")) <= 1.05 * truth.distance(a, b)


def test_named_methods_take_no_shortcut():
    a, b = engine.generate(6000, 0.02, 1, indel=300)
    assert "Searching" not in stages(a, b)
    assert "Searching" in stages(a, b, method="astar")
    assert stages(a, b, method="band")[1] == "Trying a band of 512"


@pytest.mark.parametrize("e", [0.01, 0.04, 0.08, 0.12])
def test_scattered_edits_are_left_to_astar(e):
    for seed in range(20):
        assert "Searching" in stages(*engine.generate(5000 + 500 * seed, e, seed))


def test_a_short_indel_in_a_long_pair_is_left_to_astar():
    assert engine.align(*engine.generate(100_000, 0.02, 1, indel=100)).method == "astar"


@pytest.mark.parametrize(("e", "method"), [(0.06, "astar"), (0.13, "band")])
def test_a_long_pair_that_strains_its_seeds_goes_to_band_doubling(e, method):
    assert engine.align(*engine.generate(300_000, e, 1)).method == method


def random_outline(rng, n, m):
    count = rng.choice([0, 1, 5, 50])
    i, j = (np.array([0, *sorted(rng.choices(range(x + 1), k=count)), x]) for x in (n, m))
    return Outline(i, j, np.zeros(count + 1), np.zeros(count + 1, np.int64))


@pytest.mark.parametrize("longest", [3, 200, 9000])
def test_band_doubling_is_exact_along_any_outline(longest):
    for seed in range(60):
        a, b = hard_pair(seed, longest)
        pair = as_array(a), as_array(b)
        wrong = random_outline(random.Random(seed), len(a), len(b))
        for outline in (Divergence(*pair).outline(), wrong):
            recorder = Recorder(engine.Limits(), Monitor(), record=False)
            cigar = to_cigar(band.align(*pair, recorder, outline))
            assert truth.cigar_cost(a, b, cigar) == truth.distance(a, b), seed
