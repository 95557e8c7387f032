"""Benchmarks of A*PA2, band doubling and the default method, against edlib and Rust A*PA2.

Times are processor time. They include the traceback, but not compiling.
"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any

import edlib
import numpy as np
from numba.core.registry import cpu_target

import engine
from benchmarks.pairs import long_pairs, pair, write_pairs
from benchmarks.report import COMMAND, cpu_seconds, duration, interleaved, table
from engine._blocks.semi_global import infix
from engine._progress import Monitor

Rows = Iterator[Sequence[object]]
# For each pair, the milliseconds that edlib and the author's A*PA2-simple and A*PA2-full took in
# one run on an AMD Zen 5. A random pair is named by its length and its error rate.
RUST = {
    "mito_human_orang_as_shipped": (11.6, 1.50, 2.07),
    "mito_human_orang_same_start": (11.9, 1.84, 2.51),
    "ont_read_lambda": (5.79, 0.80, 1.25),
    "hpylori_70k": (184, 19.2, 16.5),
    "saureus_1M": (2064, 204, 321),
    (10**5, 0.04): (93.5, 5.37, 6.97),
    (10**6, 0.01): (2301, 216, 73.0),
    (10**6, 0.04): (7906, 850, 98.8),
    (10**6, 0.12): (18439, 1498, 566),
}
GAP, GCSH = ({"method": "astarpa2", "heuristic": heuristic} for heuristic in ("gap", "gcsh"))
SEARCHES = GAP, GCSH, {"method": "band"}, {"method": "auto"}
_LOOP = """import sys, edlib
lines = (line.strip() for line in open(sys.argv[1]) if line[0] != ">")
for a, b in zip(lines, lines):
    found = edlib.align(b, a, task="path")
    print(found["editDistance"], found["cigar"], sep=",")"""
_ALIGN = """import sys, engine
engine.align(*open(sys.argv[1]).read().split()[1::2], sys.argv[2], method="astarpa2")
print(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])"""


def main(real: Path | None) -> None:
    for search, (n, e) in product(SEARCHES, ((150, 0.1), (20_000, 0.12), (20_000, 0.3))):
        engine.align(*engine.generate(n, e), **search)
    _, name, features = cpu_target.target_context.codegen().magic_tuple()
    used = [each for each in ("avx512f", "avx2", "neon") if f"+{each}" in features.split(",")]
    print(f"\nCompiled for {name}, with {', '.join(used) or 'none of avx512f, avx2 and neon'}.")
    header = "Pair | edlib | gap | Rust simple | gcsh | Rust full | band | auto"
    table("Long pairs: times as fast as edlib", header, _long_pair_rows(real))
    header = "Repeated letters | edlib | gap | gcsh | band | auto"
    table("Repeats: times as fast as edlib", header, _repeat_rows())
    header = "Letters | e | edlib | gap | gcsh | band | auto"
    table("Short pairs: one call, as a multiple of edlib's time", header, _short_pair_rows())
    header = "B | A | e = 0.05 | e = 0.15 | Unrelated"
    table("The best infix: times as fast as edlib", header, _semi_global_rows())
    if sys.platform == "linux":
        header = "A loop over edlib | gap | gap / the loop | auto | auto / the loop"
        table(
            "40,000 pairs of 1,000 letters, on one thread with start-up",
            header,
            [_many_pairs_row()],
        )
        table("Blocks: the peak of the whole process", "Pair | gap | gcsh", _memory_rows())


def _seconds(pairs: Sequence[tuple[str, str]]) -> list[float]:
    """Return the time for these pairs of edlib and then of each search, and check the distances."""
    distances: set[tuple[int, ...]] = set()

    def run(distance: Callable[[str, str], int]) -> None:
        distances.add(tuple(distance(a, b) for a, b in pairs))

    def ours(a: str, b: str, search: dict[str, Any]) -> int:
        return engine.align(a, b, **search).distance

    def theirs(a: str, b: str) -> int:
        return int(edlib.align(a, b, task="path")["editDistance"])

    aligners = theirs, *(partial(ours, search=search) for search in SEARCHES)
    seconds = interleaved([partial(run, aligner) for aligner in aligners])
    assert len(distances) == 1
    return seconds


def _long_pair_rows(real: Path | None) -> Rows:
    generated = ((key, pair(*key, 1)) for key in RUST if isinstance(key, tuple))
    leads = []
    for key, letters in (*long_pairs(real), *generated):
        peer, *ours = _seconds([letters])
        gap, gcsh, band, auto = (peer / seconds for seconds in ours)
        simple = full = None
        if key in RUST:
            simple, full = (RUST[key][0] / milliseconds for milliseconds in RUST[key][1:])
            leads.append((gap / simple, gcsh / full, auto / max(simple, full)))
        name = key if isinstance(key, str) else "{:,}, e = {}".format(*key)
        ratios = gap, simple, gcsh, full, band, auto
        yield name, duration(peer), *(f"{ratio:.1f}" if ratio else "" for ratio in ratios)
    for name, summary in (("geometric mean", geometric_mean), ("least", min)):
        cells = [f"{summary(column):.2f}×" for column in zip(*leads, strict=True)]
        yield f"Over Rust: {name}", "", cells[0], "", cells[1], "", "", cells[2]


def _repeat_rows() -> Rows:
    for repeat in (500, 2000, 20_000):
        peer, *ours = _seconds([engine.generate(30_000, 0.03, seed=1, repeat=repeat)])
        yield f"{repeat:,}", duration(peer), *(f"{peer / seconds:.1f}" for seconds in ours)


def _short_pair_rows() -> Rows:
    for n, e in ((150, 0.01), (150, 0.05), (150, 0.15), (1000, 0.08)):
        pairs = [pair(n, e, seed) for seed in range(50)]
        peer, *ours = _seconds(pairs)
        microseconds = f"{1e6 * peer / len(pairs):.0f} µs"
        yield f"{n:,}", e, microseconds, *(f"{seconds / peer:.1f}" for seconds in ours)


def _semi_global_rows() -> Rows:
    for m, n in ((100, 10**6), (1000, 50_000), (1000, 10**6), (10_000, 50_000), (10_000, 10**6)):
        flanks, ratios = pair(n - m, 0, 2)[0], []
        for e in (0.05, 0.15, None):
            source, b = pair(m, e or 0, 1)
            a = flanks[: n // 2] + (source if e else pair(m, 0, 3)[0]) + flanks[n // 2 :]
            letters = (np.frombuffer(bytearray(text.encode()), np.uint8) for text in (a, b))
            ours = partial(infix, *letters, engine.Limits(), Monitor())
            theirs = partial(edlib.align, b, a, mode="HW", task="locations")
            assert ours().distance == theirs()["editDistance"]
            ratios.append(f"{cpu_seconds(theirs, patience=1) / cpu_seconds(ours, patience=1):.1f}")
        yield f"{m:,}", f"{n:,}", *ratios


def _many_pairs_row() -> Sequence[object]:
    def seconds(*command: object) -> float:
        # Unbuffered output would handicap the loop, which prints a line in several pieces.
        environment, before = os.environ | {"PYTHONUNBUFFERED": ""}, sum(os.times()[2:4])
        subprocess.run(
            list(map(str, command)), env=environment, stdout=subprocess.DEVNULL, check=True
        )
        return sum(os.times()[2:4]) - before

    with TemporaryDirectory() as folder:
        path = write_pairs(Path(folder), (pair(1000, 0.08, seed) for seed in range(40_000)))
        align = *COMMAND, "align", path, "--format=csv", "--threads=1"
        commands = (
            (sys.executable, "-c", _LOOP, path),
            (*align, "--method=astarpa2", "--heuristic=gap"),
        )
        loop, gap = (min(seconds(*command) for _ in range(3)) for command in commands)
        auto = seconds(*align)
    return duration(loop), duration(gap), f"{gap / loop:.2f}", duration(auto), f"{auto / loop:.2f}"


def _memory_rows() -> Rows:
    unrelated = pair(200_000, 0, 1)[0], pair(200_000, 0, 2)[0]
    for name, letters in (
        ("10,000,000, e = 0.04", pair(10**7, 0.04, 1)),
        ("200,000, unrelated", unrelated),
    ):
        with TemporaryDirectory() as folder:
            command = [sys.executable, "-c", _ALIGN, write_pairs(Path(folder), [letters])]
            peaks = [int(subprocess.check_output([*command, each])) for each in ("gap", "gcsh")]
        yield name, *(f"{kilobytes // 1024} MB" for kilobytes in peaks)
