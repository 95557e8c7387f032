"""A new option or method needs only its line in the engine's table. Old files still open."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import engine
from explorer.cli.main import main

ROOT = Path(__file__).resolve().parents[2]
OPTION = """    ties: str = _option(
        "new", str, {"new": Choice("newest", "Newest"), "old": Choice("oldest", "Oldest")},
        "Ties", "Which entry goes first.",
    )

    @property
    def search("""
METHOD = """    "both": Method("Blocks with h", ("blocks",), ("heuristic", "k"), runner="both"),
    "dp": Method("""
RUNNER = """
from engine._baselines import run as baselines

def run(method, task, record):
    return baselines.run("band", task, record)
"""
CHECKS = """
import argparse, json, shutil, sys
from pathlib import Path
import engine
from explorer.app.address import Address, search_address
from explorer.app.sidebar.search import SearchOptions
from explorer.app.store import Search
import engine
from explorer.cli.main import main
from explorer.cli.options import add_search_arguments
from explorer.compare.page import _parse_panes
from explorer.comparison import titles
from explorer.experiments.csv_reader import read_rows
from explorer.pairs import DEFAULT_SEARCH
from explorer.player.payload import pack_trace

samples = Path(sys.argv[1])
panes = _parse_panes("sh.3.1.start.false.auto_gcsh.4.1.none.false.both.1,0,1.old")
assert [pane["ties"] for pane in panes] == ["new", "old"]
assert engine.load(samples / "version1_astar.jsonl").options.ties == "new"
rows = read_rows((samples / "sweep-version1.csv").read_bytes())
assert {row.task.ties for row in rows.values()} == {"new"}

# A sweep that was begun without the option goes on in its own columns.
begun = Path("old.csv").read_text()
assert main("sweep -n 50,60 --method band -o old.csv".split()) == 0
assert Path("old.csv").read_text().startswith(begun)
assert [row.task.n for row in read_rows(Path("old.csv").read_bytes()).values()] == [50, 60]
assert main("sweep -n 50,60 --method band --ties new,old -o old.csv".split()) == 1

parser = argparse.ArgumentParser()
add_search_arguments(parser)
chosen = vars(parser.parse_args("--ties old --method both -k 4".split()))
assert Address(search_address(chosen)).search(DEFAULT_SEARCH) == chosen
store = Search(**chosen)
fields = {getattr(part, "label", ""): part for part in SearchOptions(store).view.walk()}
assert fields["Ties"].options == {"Newest": "new", "Oldest": "old"}
assert fields["Method"].options["Blocks with h"] == fields["Method"].value == "both"
assert not fields["Heuristic"].disabled and fields["Diagonal transition"].disabled

trace = engine.trace("GATTACA", "GACTACA", method="both")
assert (trace.result.distance, trace.result.method) == (1, "both")
assert titles([trace.options]) == ["Blocks with h"]
assert b"Blocks with h" in pack_trace(trace)
"""


@pytest.mark.slow
def test_a_new_option_and_a_method_with_both_h_and_blocks(tmp_path):
    for package in ("engine", "explorer", "assets"):
        shutil.copytree(ROOT / package, tmp_path / package)
    assert main(["sweep", "-n", "50", "--method", "band", "-o", str(tmp_path / "old.csv")]) == 0
    table = tmp_path / "engine" / "options.py"
    source = table.read_text().replace("    @property\n    def search(", OPTION, 1)
    table.write_text(source.replace('    "dp": Method(', METHOD))
    (tmp_path / "both.py").write_text(RUNNER)
    command = [sys.executable, "-c", CHECKS, ROOT / "tests" / "samples"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(("method", "searches"), [("astar", True), ("band", False), ("dp", False)])
def test_the_options_of_a_run_say_whether_astar_searched(method, searches):
    assert engine.trace("GATTACA", "GATACA", method=method).options.searches is searches
