import csv
import io
import socket
import subprocess
import sys

import pytest

import engine
from tests import truth

SMALL = ("sweep", "-n", "100,200", "-e", "0.1", "--repeats", "2", "--workers", "1")


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def counts(text):
    """The rows in order, without their times."""
    return sorted([v for k, v in row.items() if not k.startswith("seconds")] for row in table(text))


def test_a_row_for_each_combination(cli):
    words = "-n 1e2,300 -e 0.05,20% --seed 7 --repeats 2 --heuristic none,csh -k 6 --dt true,false"
    status, out, err = cli("sweep", *words.split())
    assert (status, err) == (0, "")
    rows = table(out)
    assert len({(r["n"], r["e"], r["seed"], r["heuristic"], r["dt"]) for r in rows}) == 32
    assert {row["seed"] for row in rows} == {"7", "8"}
    for row in rows:
        a, b = engine.generate(int(row["n"]), float(row["e"]), int(row["seed"]))
        assert int(row["distance"]) == truth.distance(a, b)
        result = engine.align(a, b, row["heuristic"], 6, dt=row["dt"] == "True", method="astar")
        assert {name: float(row[name]) for name in result.stats} == dict(result.stats)
        assert (row["version"], row["r"], row["chosen"]) == ("1", str(result.r), "r")


def test_the_model_reaches_the_generator(cli):
    (row,) = table(cli("sweep", "-n", 200, "-e", 0.1, "--mix", "0:3:0", "--no-dt").out)
    assert (row["distance"], row["mix_insert"], row["dt"]) == ("20", "1", "False")


def test_a_stopped_run_is_a_row_and_a_larger_budget_makes_it_again(cli, tmp_path):
    path = tmp_path / "runs.csv"
    words = ("sweep", "-n", 300, "-e", 0.2, "--heuristic", "none", "-o", path, "--max-states")
    for _ in range(2):
        status, _, err = cli(*words, 100)
        (row,) = table(path.read_text())
        assert (status, row["distance"], row["stopped"], row["limit"]) == (0, "", "states", "100")
        assert "1 of 1 runs stopped at --max-states" in err
    assert "runs stopped" not in cli(*words, 100_000).err
    distance = truth.distance(*engine.generate(300, 0.2))
    assert [row["distance"] for row in table(path.read_text())] == ["", str(distance)]


@pytest.mark.parametrize(("lines", "more"), [(0, 0), (0, 9), (1, 0), (1, 1), (3, 40), (5, 0)])
def test_an_interrupted_sweep_resumes(cli, tmp_path, lines, more):
    path = tmp_path / "runs.csv"
    whole = cli(*SMALL).out
    kept = "".join(whole.splitlines(keepends=True)[:lines])
    path.write_text(whole[: len(kept) + more])
    assert cli(*SMALL, "-o", path)[:2] == (0, "")
    assert path.read_text().startswith(kept)
    assert counts(path.read_text()) == counts(whole)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: "my notes", "header"),
        (lambda text: text.replace(",", ";"), "header"),
        (lambda text: text.replace("1,200,", "1,900,"), "Line 4 is a run of another sweep"),
        (lambda text: text.replace("\n1,200,", "\n2,200,"), "Line 4: this is version 2"),
        (lambda text: text + "my notes", "last line"),
    ],
)
def test_any_other_file_is_left_alone(cli, tmp_path, spoil, message):
    path = tmp_path / "runs.csv"
    header, *lines = cli(*SMALL).out.splitlines(keepends=True)
    path.write_text(before := spoil(header + "".join(sorted(lines))))
    status, _, err = cli(*SMALL, "-o", path)
    assert (status, path.read_text(), err.count("\n")) == (1, before, 1)
    assert message in err


def test_two_sweeps_do_not_share_a_file(cli, tmp_path):
    fcntl = pytest.importorskip("fcntl")
    with (tmp_path / "runs.csv").open("w") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert "Another sweep" in cli(*SMALL, "-o", held.name).err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-n 100,x", "'x'"),
        ("-n 100,000", "'000'"),
        ("-e 5", "0.05 or 5%"),
        ("-e nan", "'nan'"),
        ("--method auto", "astar, dp"),
        ("-k 1,5 -r 2", "k must be at least 2"),
        ("--mix 1:1", "mix must be"),
        ("--repeats 1e12", "split the sweep"),
        ("-n 500 --max-length 100", "--max-length"),
        ("-o runs.csv.gz", "cannot be resumed"),
    ],
)
def test_misuse(cli, words, message):
    status, out, err = cli("sweep", *words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_help_is_light():
    code = (
        "import sys, contextlib; from explorer.cli.main import main\n"
        "with contextlib.suppress(SystemExit): main(['sweep', '--help'])\n"
        "sys.exit(bool({'numba', 'panel', 'distributed'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "--scheduler" in done.stdout


@pytest.mark.slow
def test_a_cluster_gives_the_same_rows(cli):
    from distributed import LocalCluster

    alone = cli(*SMALL).out
    loopback = {"host": "127.0.0.1", "scheduler_port": 0, "protocol": "tcp://"}
    quiet = {
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
    }
    with LocalCluster(n_workers=1, threads_per_worker=2, **loopback, **quiet) as cluster:
        status, out, _ = cli(*SMALL[:-2], "--scheduler", cluster.scheduler_address)
        computed = [step for step in cluster.scheduler.transition_log if step[2] == "memory"]
    assert (status, counts(out)) == (0, counts(alone))
    assert len(computed) == 4


def test_a_scheduler_that_does_not_answer(cli, monkeypatch, tmp_path):
    monkeypatch.setattr("explorer.parallel.pools._CONNECTING", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        status, _, err = cli("sweep", "--scheduler", address, "-o", tmp_path / "runs.csv")
    assert (status, err) == (1, f"astar-explorer: No Dask scheduler answered at {address}.\n")
    assert not list(tmp_path.iterdir())


def test_without_dask(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = cli("sweep", "--scheduler", "unused")
    assert (status, err.count("\n")) == (1, 1)
    assert "pip install '.[cluster]'" in err
