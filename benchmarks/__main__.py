"""Print the tables of docs/performance.md. Run it alone on a quiet machine."""

import argparse
from pathlib import Path

PARTS = ("engine", "blocks", "affine", "fit", "explorer", "find")

parser = argparse.ArgumentParser("make bench ARGS=", description=__doc__)
parser.add_argument("--only", action="append", choices=PARTS, help="run this part; repeatable")
parser.add_argument("--real", type=Path, help="a folder of two-record FASTA files")
parser.add_argument("--counts", type=Path, help="a table of the Rust program's counts")
arguments = parser.parse_args()
parts = arguments.only or PARTS

if "engine" in parts:
    from benchmarks import astar

    astar.main(arguments.real, arguments.counts)
if "blocks" in parts:
    from benchmarks import blocks

    blocks.main(arguments.real)
if "affine" in parts:
    from benchmarks import affine

    affine.main(arguments.real)
if "fit" in parts:
    from benchmarks import fit

    fit.main()
if "explorer" in parts:
    from benchmarks import app

    app.main()
if "find" in parts:
    from benchmarks import find

    find.main()
