"""The kernels write into buffers that are sized by hand, and compile without checks of bounds."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from engine._cigar import to_cigar

ROOT = Path(__file__).resolve().parents[2]
CHECKED = os.environ | {"NUMBA_BOUNDSCHECK": "1"}  # these kernels have a cache of their own
SHARE = [
    "test_align.py::test_every_combination_of_options_is_exact",
    "test_align.py::test_hard_cases_are_exact",
    "test_align.py::test_all_matches_are_found",
    "test_trace.py::test_recording_changes_nothing_and_the_counts_are_the_events",
    "test_trace.py::test_updated_layers_equal_layers_built_afresh_on_repeats",
    "test_baselines.py::test_alignment_is_optimal",
    "test_baselines.py::test_band_traces_back_with_few_checkpoints",
    "test_baselines.py::test_remaining_distances",
    "test_baselines.py::test_pausing_anywhere_changes_nothing",
    "test_astarpa2.py::test_every_combination_of_options_is_exact",
    "test_astarpa2.py::test_hard_pairs_are_exact",
    "test_astarpa2.py::test_any_size_of_block_and_store_is_exact",
    "test_astarpa2.py::test_the_recording_is_true",
    "test_short_pair.py",
    "test_outline.py",
    "test_kmers.py",
    "test_affine_search.py::test_every_combination_of_options_is_exact",
    "test_affine_search.py::test_each_opened_state_is_one_true_move_from_its_parent",
    "test_costs.py::test_every_method_is_exact",
    "test_costs.py::test_hard_pairs_are_exact",
    "test_costs.py::test_biwfa_is_exact_with_checkpoints_at_every_move",
    "test_costs.py::test_recording_a_baseline_changes_nothing_and_its_costs_are_true",
    "test_infix.py::test_the_range_is_edlibs",
    "test_gap_joiner.py::test_hard_pairs_keep_their_cost",
    "test_own_heuristic.py::test_whatever_is_admissible_gives_edlibs_distance",
]


def checked(*words):
    command = [sys.executable, *words]
    return subprocess.run(command, cwd=ROOT, env=CHECKED, capture_output=True, text=True)


@pytest.mark.slow
def test_the_property_tests_stay_within_bounds():
    done = checked("-m", "pytest", "-qx", *(f"tests/engine/{test}" for test in SHARE))
    assert done.returncode == 0, done.stdout[-3000:]


@pytest.mark.slow
def test_a_buffer_that_is_too_small_is_noticed_though_the_unchecked_kernel_is_cached():
    assert to_cigar(np.arange(3, dtype=np.uint8)) == "1=1X1I"
    done = checked(
        "-c",
        "import numpy as np; from engine._cigar import _write_runs\n"
        "_write_runs(np.arange(3, dtype=np.uint8), np.empty(1, np.uint8))",
    )
    assert "IndexError" in done.stderr
