import numpy as np

import engine
from tests import truth

A, B = engine.generate(100, 0.1)


def test_the_saved_run_is_the_engines(cli, fasta, tmp_path):
    path = tmp_path / "run.jsonl.gz"
    assert cli("trace", fasta(A, B), "--heuristic", "sh", "-k", 4, "-o", path) == (0, "", "")
    trace = engine.load(path)
    assert (trace.names, trace.result.distance) == (("s1", "s2"), truth.distance(A, B))
    assert np.array_equal(trace.events, engine.trace(A, B, "sh", 4).events)


def test_a_budget_is_a_notice(cli, fasta):
    status, out, err = cli("trace", fasta(A, B), "--heuristic", "none", "--max-events", 50)
    assert (status, len(out.splitlines())) == (0, 51)
    assert "Stopped after 50 events" in err
    assert engine.load(out.encode()).result is None


def test_a_second_pair_is_not_ignored(cli, fasta):
    status, out, err = cli("trace", fasta(A, B, B, A))
    assert (status, out) == (1, "")
    assert "exactly one pair" in err
