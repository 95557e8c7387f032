"""The lanes, compiled for processors with fewer instructions than this one may have."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from llvmlite import binding

ROOT = Path(__file__).resolve().parents[2]
CHECK = """
import os, engine
from engine._blocks import simd

simd.HAS_WIDE_REGISTERS = WIDE
from engine._blocks.strips import advance
from tests import truth
from tests.hard_pairs import hard_pair

for seed in range(90):
    a, b = hard_pair(seed, (200, 2500, 9000)[seed % 3])
    result = engine.align(a, b, "gap", method="astarpa2")
    assert result.distance == truth.distance(a, b) == truth.cigar_cost(a, b, result.cigar), seed
_, name, features = advance.targetctx.codegen().magic_tuple()
assert (name, features) == (os.environ["NUMBA_CPU_NAME"], os.environ["NUMBA_CPU_FEATURES"])
"""


@pytest.mark.parametrize(
    ("name", "features", "wide"), [("generic", "", False), ("x86-64", "+avx2", True)]
)
@pytest.mark.slow
def test_the_blocks_are_exact(name, features, wide, pytestconfig):
    """The strips meant for AVX-512 are correct anywhere, so they are tested without it too."""
    if features and not binding.get_host_cpu_features().get("avx2"):
        pytest.skip("this processor has no AVX2")
    target = {"NUMBA_CPU_NAME": name, "NUMBA_CPU_FEATURES": features}
    target["NUMBA_CACHE_DIR"] = str(pytestconfig.cache.mkdir(f"kernels-{name}"))
    command = [sys.executable, "-c", f"WIDE = {wide}" + CHECK]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | target, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-3000:]
