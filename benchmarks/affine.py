"""Affine costs: the default method against the BiWFA of WFA2-lib, which pywfa wraps."""

import math
import subprocess
import sys
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from pywfa import WavefrontAligner

import engine
from benchmarks.pairs import long_pairs, pair
from benchmarks.report import duration, interleaved, table

_COSTS = engine.Costs(mismatch=4, gap_open=6, gap_extend=2)
_HEADER = "Pair | Cost | pywfa | Our `biwfa` | Our `auto` | Finished by | pywfa ÷ `auto`"
_PEAK_MEMORY = f"""
import engine
from benchmarks.pairs import pair
result = engine.align(*pair(10**7, 0.01, 1), costs="{_COSTS}")
print(result.method, open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])
"""


def main(real: Path | None) -> None:
    for method in ("astar", "biwfa"):  # These calls compile the kernels.
        engine.align(*pair(1000, 0.1, 1), costs=_COSTS, method=method)
    sizes = ((5, 0.04), (6, 0.01), (6, 0.04))
    random = ((f"10^{power}, {e:.0%}", pair(10**power, e, 1)) for power, e in sizes)
    table(f"Random pairs at the costs {_COSTS}", _HEADER, _rows(random, []))
    ratios: list[float] = []
    table(f"Real pairs at the costs {_COSTS}", _HEADER, _rows(long_pairs(real), ratios))
    print(f"\nTheir geometric mean is {math.prod(ratios) ** (1 / len(ratios)):.2f}.")
    # The peak is that of a whole process, so it is measured in a new one.
    method, peak = subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY], text=True).split()
    megabytes = int(peak) / 1024
    print(f"10^7 letters at 1% take {megabytes:,.0f} MB at the peak, and `{method}` finishes.")


def _rows(
    pairs: Iterable[tuple[str, tuple[str, str]]], ratios: list[float]
) -> Iterator[tuple[object, ...]]:
    """Yield a row for each pair, and append its last column to `ratios`."""
    for name, (a, b) in pairs:
        result = engine.align(a, b, costs=_COSTS)
        ours = partial(engine.align, a, b, costs=_COSTS)
        actions = partial(_check_with_pywfa, a, b, result.distance), partial(ours, method="biwfa")
        theirs, biwfa, auto = interleaved([*actions, ours], patience=4)
        ratios.append(theirs / auto)
        times = map(duration, (theirs, biwfa, auto))
        yield name, f"{result.distance:,}", *times, f"`{result.method}`", f"{ratios[-1]:.3g}"


def _check_with_pywfa(a: str, b: str, cost: int) -> None:
    """Align with traceback, and make sure that pywfa finds the same cost."""
    aligner = WavefrontAligner(
        a,
        distance="affine",
        mismatch=_COSTS.mismatch,
        gap_opening=_COSTS.gap_open,
        gap_extension=_COSTS.gap_extend,
        span="end-to-end",
        memory_mode="biwfa",
    )
    aligner.wavefront_align(b)
    assert -aligner.score == cost
