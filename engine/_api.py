"""`align` and `trace`: check the input, run a method, and package what it found."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, lru_cache, partial
from importlib import import_module
from typing import Any, NamedTuple, TypeAlias

from engine._advice import on_ambiguity, on_fitting, on_fitting_at_unit_costs
from engine._cigar_runs import count_columns
from engine._costs import UNIT_COSTS, Costs, as_costs
from engine._divergence import Divergence
from engine._errors import InputError, LimitError
from engine._events import Table
from engine._letters import SequenceLike, as_array, clean_pair
from engine._limits import (
    Limits,
    check_highest_cost,
    check_table_size,
    checked_limits,
    exceeded,
    stop_notice,
)
from engine._notice import Notice
from engine._placement import Fit, fit
from engine._progress import Monitor, Progress
from engine._replay.trace import Trace
from engine._result import Result, Run, cost_in_words, with_letters
from engine._seeds import choose_seeds
from engine._task import Task
from engine.options import FUNCTION, METHODS, Options, Request

Heuristic: TypeAlias = str | Callable[[Table, Table], Any]
_DEFAULT_LIMITS = Limits()


class _PreparedPair(NamedTuple):
    """The letters to align, and how they were made from the sequences that were given."""

    a: bytes
    b: bytes
    notices: tuple[Notice, ...]
    whole_a: bytes  # A before `free_ends` cut a range out of it
    placement: Fit
    asked: Mapping[str, bool]  # the values of free_ends, both_strands and circular
    costs: Costs  # as they were given, with the scores that they were made from

    def advice(self, task: Task, edits: int | None, cigar: str) -> tuple[Notice, ...]:
        """Return the notices that suggest other options, or that warn of ambiguity codes."""
        is_whole = len(self.a) == len(self.whole_a)
        sampled = task.divergence.shared_kmers if is_whole else lambda: None
        hints = on_fitting(self.whole_a, self.b, edits, self.asked, sampled)
        return hints + on_ambiguity(self.a, self.b, cigar)


def align(
    a: SequenceLike,
    b: SequenceLike,
    heuristic: Heuristic = "gcsh",
    k: int | None = None,
    r: int | None = None,
    prune: str = "start",
    dt: bool = True,
    method: str = "auto",
    *,
    costs: Costs = UNIT_COSTS,
    free_ends: bool = False,
    both_strands: bool = False,
    circular: bool = False,
    limits: Limits | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Return an optimal alignment of the reference `a` and the query `b`, as a `Result`.

    Each substitution, insertion and deletion costs 1, unless you give other `costs`. Both sequences
    are aligned from end to end, unless you ask for `free_ends`. The default algorithm is A*PA, from
    Groot Koerkamp and Ivanov, Bioinformatics 40(3), 2024.

    Args:
        a: The reference, which is cut into seeds. It may be a `str`, `bytes`, a `Record`, or
            Biopython's `Seq` or `SeqRecord`. Case, white space, digits and gap signs are ignored.
        b: The query, in any of the same forms.
        heuristic: How A* estimates the edits to come: "none" (Dijkstra), "gap" (the gap cost),
            "sh" (the seed heuristic), "csh" (with chaining) or "gcsh" (with chaining and gap
            costs). It may also be your own formula, such as "max(gap, 2 * csh)", or your own
            function h(i, j) of NumPy arrays. `Result.optimal` then says whether it found the
            edit distance.
        k: The seed length. With None, it is chosen to suit the pair.
        r: 1 for exact seed matches, or 2 to allow one edit in a match. With None, it is chosen to
            suit the pair.
        prune: Where expanding a state removes a match: at its "start", at its "end", at "both",
            or "none" for no pruning.
        dt: Whether to use diagonal transition, which keeps only the farthest state for each cost
            and diagonal.
        method: "astar", "astarpa2", "dp" (the full table), "band" (band doubling), "wfa" or
            "biwfa". "auto" runs A*, and then band doubling if A* gives up.
        costs: The `Costs` of a mismatch and of a gap. With any but unit costs, each gap is placed
            as far left as it goes, and "auto" falls back on "biwfa". "band", "astarpa2" and your
            own heuristics work only at unit costs.
        free_ends: Whether to align all of B with the range of A that it fits best (semi-global
            alignment). `Result.start` and `Result.end` give that range.
        both_strands: Whether to align B's reverse complement if that fits better. `Result.strand`
            says which was taken.
        circular: Whether to rotate B so that it starts where A does. The rotation is found by a
            heuristic, and is given by `Result.rotation`.
        limits: The `Limits` on the work. With None, the defaults apply.
        progress: A function that is called with a `Progress` at intervals, in the calling thread.
        cancel: A `threading.Event`. Set it from another thread to stop the call.

    Raises:
        InputError: A sequence or an option cannot be used.
        LimitError: The work would exceed one of the limits.
        Cancelled: `cancel` was set.

    Example:
        >>> import engine
        >>> result = engine.align("GATTACA", "GACTACAT")
        >>> result.distance, result.cigar
        (2, '2=1X4=1I')
    """
    search = {
        "heuristic": heuristic,
        "k": k,
        "r": r,
        "prune": prune,
        "dt": dt,
        "method": method,
        "costs": costs,
    }
    asked = {"free_ends": free_ends, "both_strands": both_strands, "circular": circular}
    pair, task = _prepare(a, b, search, limits, Monitor(progress, cancel), asked)
    run, result = _solve(task, pair, record=False)
    if result is None:
        assert run.stopped is not None
        raise run.stopped
    return result


def trace(
    a: SequenceLike,
    b: SequenceLike,
    heuristic: Heuristic = "gcsh",
    k: int | None = None,
    r: int | None = None,
    prune: str = "start",
    dt: bool = True,
    method: str = "astar",
    *,
    costs: Costs = UNIT_COSTS,
    limits: Limits | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Trace:
    """Align as `align` does, and return a `Trace` of every event in the search.

    The arguments mean the same as those of `align`. The default method is "astar", and both
    sequences are always aligned from end to end.

    Exceeding the limit on matches, states or events is not an error here. The trace then holds the
    events so far, `Trace.stopped` says why, and `Trace.result` is None unless `method` is "auto".

    Example:
        >>> import engine
        >>> a, b = engine.generate(200, 0.05)
        >>> dijkstra, guided = engine.trace(a, b, "none"), engine.trace(a, b, "gcsh")
        >>> dijkstra.result.distance == guided.result.distance
        True
        >>> len(guided.events) < len(dijkstra.events)
        True
    """
    search = {
        "heuristic": heuristic,
        "k": k,
        "r": r,
        "prune": prune,
        "dt": dt,
        "method": method,
        "costs": costs,
    }
    pair, task = _prepare(a, b, search, limits, Monitor(progress, cancel), {})
    run, result = _solve(task, pair, record=True)
    return Trace(
        a=pair.a.decode(),
        b=pair.b.decode(),
        options=task.options,
        result=result,
        stopped=stop_notice(run.stopped) if run.stopped else None,
        notices=result.notices if result else pair.notices + pair.advice(task, None, ""),
        _recording=run.recording,
    )


def measure(
    a: str,
    b: str,
    search: Mapping[str, Any],
    limits: Limits,
    monitor: Monitor,
    seconds: dict[str, float] | None = None,
) -> tuple[Options, Run]:
    """Run one method without recording it and without a fallback. Return its options and its run.

    The run is returned even if a limit stopped it. If `seconds` is given, A* fills it with the time
    of each stage: matching, layers, search, pruning (with the contour updates) and traceback.
    """
    _, task = _prepare(a, b, search, limits, monitor, {})
    first, *_ = task.options.tries
    options = replace(task.options, method=first)
    return task.options, _run(first, task._replace(options=options, seconds=seconds), False)


def _prepare(
    a: SequenceLike,
    b: SequenceLike,
    search: Mapping[str, Any],
    limits: Limits | None,
    monitor: Monitor,
    asked: Mapping[str, bool],
) -> tuple[_PreparedPair, Task]:
    """Check the input, clean and place the sequences, and choose k and r."""
    limits = _DEFAULT_LIMITS if limits is None else checked_limits(limits)
    function = search["heuristic"] if callable(search.get("heuristic")) else None
    costs = as_costs(search.get("costs", UNIT_COSTS))
    given: dict[str, Any] = {**search, "costs": costs}
    if function:
        given["heuristic"] = FUNCTION
    try:
        request = _checked_request(**given)
    except TypeError:  # A value that cannot be hashed is invalid, and the check will say why.
        request = _checked_request.__wrapped__(**given)
    if request.heuristic == FUNCTION and request.tabled and not function:
        raise InputError(
            "This run's heuristic was a Python function, which a run does not keep. "
            "Choose another heuristic to run it again."
        )
    pair = clean_pair(a, b)
    if max(len(pair.a), len(pair.b)) > limits.length:
        raise exceeded(limits, "length")
    if request.affine:
        check_highest_cost(costs, len(pair.a), len(pair.b))
    placement, aligned, notices = Fit(0, len(pair.a)), pair[:2], pair.notices
    if any(asked.values()):
        if request.tabled:  # Placing a long pair is slow, so first refuse what is surely too big.
            check_table_size(pair.a, pair.b, asked["free_ends"])
        placement = fit(pair.a, pair.b, **asked, limits=limits, monitor=monitor)
        aligned = placement.apply(pair.a, pair.b)
        notices += on_fitting_at_unit_costs(asked) if request.affine else ()
    if request.tabled:
        check_table_size(*aligned)
    prepared = _PreparedPair(*aligned, notices, pair.a, placement, asked, costs)
    letters_a, letters_b = as_array(prepared.a), as_array(prepared.b)
    divergence = Divergence(letters_a, letters_b)
    k, r = choose_seeds(letters_a, letters_b, request, divergence)
    options = _decided_options(request, k, r)
    task = Task(letters_a, letters_b, options, limits, monitor, divergence)
    if request.tabled:
        from engine._heuristic_table import heuristic_table

        task = task._replace(heuristic_table=partial(heuristic_table, task, function))
    return prepared, task


# Checking the options takes longer than searching a short pair, so these two functions are cached.
@lru_cache(maxsize=256, typed=True)
def _checked_request(**options: Any) -> Request:
    request = Request(**options)
    request.check()
    return request


@lru_cache(maxsize=256)
def _decided_options(request: Request, k: int, r: int) -> Options:
    costs = replace(request.costs)  # The copy lacks any scores, which the cache cannot tell apart.
    return Options(**replace(request, k=int(k), r=int(r), dt=bool(request.dt), costs=costs).search)


def _solve(task: Task, pair: _PreparedPair, record: bool) -> tuple[Run, Result | None]:
    """Return the run of the first method, and the result if it or a fallback finished."""
    task.monitor.report("Starting", 0)
    notices = pair.notices
    method, *fallbacks = task.options.tries
    replayed = last = _run(method, task, record)
    while last.stopped and fallbacks:
        failed, method = method, fallbacks.pop(0)
        notices += (_fallback_notice(failed, method, last.stopped),)
        last = _run(method, task, False)
    if last.distance is None or last.cigar is None:
        return replayed, None
    cigar, edits = last.cigar, last.distance
    if task.options.affine:
        edits = count_columns(cigar, b"XID")
    elif task.options.method != method and not record:
        # Only "auto" joins gaps. Whoever names a method, or records it, gets its own path.
        from engine._gap_joiner import join_gaps

        cigar = join_gaps(task.a, task.b, cigar)
    result = Result(
        distance=last.distance,
        cigar=cigar,
        stats=last.stats,
        method=method,
        k=task.options.k,
        r=task.options.r,
        notices=notices + pair.advice(task, edits, cigar),
        start=pair.placement.start,
        end=pair.placement.end,
        strand=pair.placement.strand,
        rotation=pair.placement.rotation,
        costs=pair.costs,
    )
    if task.options.tabled:
        result = _with_surplus(result, task)
    return replayed, with_letters(result, pair.a, pair.b)


def _fallback_notice(failed: str, method: str, stopped: LimitError) -> Notice:
    successor = "band doubling" if method == "band" else METHODS[method].label
    text = (
        f"{METHODS[failed].label} gave up, so {successor} found this alignment, which is as exact."
    )
    cause = {"limit": stopped.limit, "reason": f"{text} {stopped.reason}"}
    return Notice(f"{text} {stopped}", "fallback", failed=failed, method=method, **cause)


def _with_surplus(result: Result, task: Task) -> Result:
    """Compare the cost that a user's heuristic led to with the true edit distance."""
    from engine._baselines.band import edit_distance

    distance = int(edit_distance(task.a, task.b))
    result = replace(result, surplus=result.distance - distance)
    text = f"h overestimated, and this alignment is not optimal: {cost_in_words(result)}."
    notice = Notice(text, "not_optimal", cost=result.distance, distance=distance)
    return result if result.optimal else replace(result, notices=(*result.notices, notice))


def _run(method: str, task: Task, record: bool) -> Run:
    run: Run = _module(METHODS[method].runner).run(method, task, record)
    return run


# Modules with kernels are imported late, so that `import engine` does not wait for Numba.
_module = cache(import_module)
