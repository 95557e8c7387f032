import os
import signal
import subprocess
import sys
import textwrap
import threading
import types
from importlib import metadata
from multiprocessing.process import BaseProcess

import pytest

import engine
from explorer.cli.hosts import own_hosts, refusal
from explorer.parallel.pools import process_pool

PROGRAM = [sys.executable, "-c", "from explorer.cli.main import main; raise SystemExit(main())"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and /dev")


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("allign", 2, "'allign'"),
        ("align", 2, "FILE"),
        ("align - -", 2, "Standard input"),
        ("align x -k 0", 2, "k must be"),
        ("align x -k 1 -r 2", 2, "k must be at least 2"),
        ("align x --format bam", 2, "'bam'"),
        ("align x --threads 0", 2, "'0'"),
        ("trace x --max-states nan", 2, "'nan'"),
        ("trace x --max-length 1e12", 2, "limit on length"),
        ("align missing.fa", 1, "missing.fa: No such file"),
        ("align .", 1, ".: "),
        ("trace missing.fa -o nowhere/run.jsonl", 1, "nowhere/run.jsonl: No such file"),
    ],
)
def test_a_failure_is_one_line(cli, words, status, message):
    outcome = cli(*words.split())
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (status, "", 1)
    assert message in outcome.err


@pytest.mark.parametrize(("words", "port"), [("", 3), ("--port 7", 7), ("serve --port 9", 9)])
def test_serve_is_the_default(cli, monkeypatch, words, port):
    serve = types.ModuleType("serve")
    serve.add_arguments = lambda parser: parser.add_argument("--port", type=int, default=3)
    serve.run = lambda arguments: arguments.port
    monkeypatch.setitem(sys.modules, "explorer.cli.serve", serve)
    assert cli(*words.split()).status == port


def test_version(cli, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli("--version")
    assert capsys.readouterr().out == f"astar-explorer {metadata.version('astar-explorer')}\n"


def imported_by(*words):
    command = [PROGRAM[0], "-X", "importtime", *PROGRAM[1:], *words]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.split("|")[-1].strip() for line in log.splitlines()}


@pytest.mark.parametrize("words", ["--help", "align --help", "trace --help"])
def test_help_is_light(words):
    assert imported_by(*words.split()) & {"engine", "numba", "panel", "Bio"} == {"engine"}


def test_align_needs_no_panel(fasta):
    assert imported_by("align", fasta("AC", "AG")) & {"numba", "panel", "bokeh"} == {"numba"}


@posix_only
def test_a_closed_pipe_is_quiet(fasta):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*PROGRAM, "align", fasta("AC", "AG")]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@posix_only
def test_dev_stdout_is_written_to_and_not_replaced(fasta, tmp_path):
    log = tmp_path / "log"
    log.write_text("before\n")
    with log.open("a") as file:
        words = ["align", fasta("AC", "AG"), "--format", "csv", "-o", "/dev/stdout"]
        subprocess.run([*PROGRAM, *words], stdout=file, check=True)
    assert log.read_text() == "before\n1,1=1X\n"


@posix_only
def test_ctrl_c_ends_long_work_and_leaves_no_file(fasta, tmp_path):
    a, b = (engine.generate(2_000_000, 0, seed)[0] for seed in (1, 2))  # many minutes of work
    path = fasta("A-", "A", a, b)
    command = [*PROGRAM, "align", path, "--method", "band", "-o", tmp_path / "out"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # ignored under nohup
    ) as process:
        try:
            assert "Dropped" in process.stderr.readline()  # so the first pair is done
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
            assert process.stderr.read() == "Interrupted.\n"
        finally:
            process.kill()
    assert list(tmp_path.iterdir()) == [path]


def program(setup):
    """Return the command line, with some Python that runs before it."""
    return [*PROGRAM[:2], f"{textwrap.dedent(setup)}\n{PROGRAM[2]}"]


# The alignment gets Ctrl-C in a call that cannot be cancelled, as Numba's compiler cannot.
CTRL_C_WHILE_COMPILING = """
    import os, signal, time, engine
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def compiling(*_, **__):
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(30)
        print("The command waited for the compiler.")

    engine.trace = compiling
"""


@posix_only
def test_ctrl_c_does_not_wait_for_the_compiler(fasta):
    command = [*program(CTRL_C_WHILE_COMPILING), "trace", fasta("AC", "AG")]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "Interrupted.\n")


KILLED_WITH_A_BUSY_WORKER = """
import os
from explorer.parallel.pools import process_pool

work = f"import os, time; os.kill({os.getpid()}, 9); time.sleep(30)"
work += "; os.write(1, b'The worker lived on.'); os._exit(0)"
with process_pool(1, "--workers") as pool:
    pool.submit(exec, work).result()
"""


@posix_only
def test_a_busy_worker_ends_when_its_command_is_killed():
    # The worker shares the command's output, so this call returns only when both have ended.
    command = [sys.executable, "-c", KILLED_WITH_A_BUSY_WORKER]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (-signal.SIGKILL, "")


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("align FILE --threads 64", "lower --threads"),
        ("find FILE FILE --threads 64", "lower --threads"),
        ("sweep -n 10 --repeats 64 --workers 64", "lower --workers"),
        ("trace FILE", "end other programs"),
    ],
)
def test_running_out_of_threads_is_one_line(cli, fasta, monkeypatch, words, advice):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    path = fasta("ACGT", "AGT")
    status, _, err = cli(*(path if word == "FILE" else word for word in words.split()))
    assert (status, err.count("\n"), advice in err) == (1, 1, True)


@pytest.mark.parametrize("failing", ["the process", "the pool's own thread"])
def test_a_worker_that_cannot_start_fails_all_work_at_once(monkeypatch, failing):
    def refuse(_):
        raise BlockingIOError if failing == "the process" else RuntimeError

    with process_pool(2, "--workers") as pool:
        starter = BaseProcess if failing == "the process" else threading.Thread
        monkeypatch.setattr(starter, "start", refuse)
        for _ in range(2):
            with pytest.raises(engine.LimitError, match="lower --workers"):
                pool.submit(abs, -1)


# The whole group gets Ctrl-C, as from a terminal, when the second worker has begun to start.
CTRL_C_AT_THE_START = """
    import multiprocessing.util, os, signal, time
    from explorer.cli import batches, sweep
    batches._SECONDS_ON_THREADS = sweep._PROCESS_START = 0
    signal.signal(signal.SIGINT, signal.default_int_handler)
    spawn, workers = multiprocessing.util.spawnv_passfds, []

    def interrupted(path, words, descriptors):
        pid = spawn(path, words, descriptors)
        workers.extend(word for word in words if word == "--multiprocessing-fork")
        if len(workers) == 2:
            time.sleep(0.1)
            os.killpg(0, signal.SIGINT)
        return pid

    multiprocessing.util.spawnv_passfds = interrupted
"""


@posix_only
@pytest.mark.parametrize("command", ["align", "sweep"])
def test_ctrl_c_while_workers_start_is_one_line(fasta, command):
    words = {
        "align": [fasta(*["ACGT", "AGT"] * 500), "--threads", "3"],
        "sweep": ["-n", "10", "--repeats", "500", "--workers", "3"],
    }
    done = subprocess.run(
        [*program(CTRL_C_AT_THE_START), command, *words[command]],
        capture_output=True,
        text=True,
        start_new_session=True,
        timeout=300,
    )
    assert (done.returncode, done.stderr) == (130, "Interrupted.\n")


@pytest.mark.parametrize("name", ["Anna's MacBook", "", "x" * 70, "a..b", "[lab]", "room:b"])
def test_a_machine_with_any_name_can_serve(monkeypatch, name):
    monkeypatch.setattr("socket.gethostname", lambda: name)
    known = own_hosts("127.0.0.1")
    assert refusal({"Host": "localhost:5006"}, known, 5006) is None
    assert "does not answer to" in refusal({"Host": "lectern:5006"}, known, 5006)
    monkeypatch.setattr("socket.gethostname", lambda: "Lectern")
    assert refusal({"Host": "lectern:5006"}, own_hosts("127.0.0.1"), 5006) is None
