"""The parsing and validation of a saved run's header, which is its first line."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from engine._costs import LOWEST_COSTS, Costs, Scores
from engine._errors import InputError
from engine._events import MATCH, PASS, Ints, Overhang, Recording, Table
from engine._files.saved import FORMAT, VERSION, has_modes, version_for
from engine._files.saved.heuristic_values import check_size, decode_table
from engine._files.saved.notices import recovered_notice, recovered_stop
from engine._files.saved.tables import integers
from engine._files.text import printable
from engine._letters import as_array
from engine._limits import Limits, check_highest_cost, exceeded
from engine._notice import Notice
from engine._replay.trace import Trace
from engine._result import Result, Stats, with_letters
from engine.options import FIRST_OPTIONS, OPTIONS, SINGLE_METHODS, Options, Request

_Value = TypeVar("_Value")

_TYPE_NAMES = {int: "a whole number", str: "text", bool: "true or false", list: "a list"}
# The counts of `Stats` that a file must have. They are listed here, and not read from the class, so
# that old files still load if `Stats` gains a field.
_COUNTS = ("h0", "matches", "expanded", "extended", "opened", "reordered", "pruned")
_CIGAR = re.compile(r"(?:[1-9][0-9]{0,8}[=XID])*+")
_LONGEST_TEXT = 10_000  # A text in the header is cut to this many characters.
_MOST_NOTICES = 100


def _check_version(header: dict[str, Any]) -> None:
    if header.get("format") != FORMAT:
        raise InputError(f'this is not a saved run: its "format" is not "{FORMAT}".')
    version = _field(header, "version", int)
    options: Any = header.get("options")
    known = VERSION
    with suppress(AttributeError, KeyError, TypeError):  # Bad options are reported later.
        if "costs" not in options:
            known = version_for(Request(method=options["method"], heuristic=options["heuristic"]))
    if version > known:
        raise InputError(
            f"this run was saved in version {version} of the format, and this release reads such "
            f"runs up to version {known}: upgrade astar-explorer."
        )
    if version < 1:
        raise InputError(f"there is no version {version} of the format.")


def read_header(
    header: dict[str, Any], limits: Limits, new_notices: tuple[Notice, ...]
) -> tuple[Trace, int]:
    """Return a trace that has everything but its events, and the number of events in the file.

    `new_notices` are about reading the file, and are added to the notices that were saved.
    """
    _check_version(header)
    count = _count(header, "events")
    if count > limits.events:
        raise exceeded(limits, "events")
    a, b = _sequence(header, "a", limits), _sequence(header, "b", limits)
    options = _options(header, len(a), len(b))
    names = _texts(header, "names")
    notices = tuple(map(recovered_notice, _texts(header, "notices"))) + new_notices
    if len(names) != 2:
        raise InputError('"names" must hold two names.')
    stopped = result = None
    if header.get("stopped") is not None:
        stopped = recovered_stop(_text(_field(header, "stopped", str)))
    if header.get("result") is not None or not stopped:
        result = _result(_field(header, "result", dict), options, notices)
        _check_cigar(result, a, b)
    recording = _matches(_field(header, "matches", dict), limits)
    if has_modes(options):
        recording = _with_overhangs(recording, header["matches"])
    if options.records("passes"):
        recording = _with_passes(recording, header)
    if options.tabled and count:
        recording = replace(recording, h=decode_table(_field(header, "h", str), len(a), len(b)))
    if options.tabled and result:
        result = replace(result, surplus=_surplus(result, header["result"], a, b))
    if result:
        result = with_letters(replace(result, end=len(a)), a.encode(), b.encode())
    trace = Trace(
        a=a,
        b=b,
        options=options,
        result=result,
        stopped=stopped,
        notices=notices,
        names=(names[0], names[1]),
        _recording=recording,
    )
    return trace, count


def _field(parent: dict[str, Any], name: str, kind: type[_Value]) -> _Value:
    """Return a JSON object's value, which must be of exactly this type, so that true is not 1."""
    value = parent.get(name)
    if type(value) is not kind:
        raise InputError(f'"{name}" must be {_TYPE_NAMES.get(kind, "an object")}.')
    return value


def _options(header: dict[str, Any], n: int, m: int) -> Options:
    chosen = _field(header, "options", dict)
    # An option that was added after the first release may be missing, and then has its default.
    written = [name for name in OPTIONS if name in chosen or name in FIRST_OPTIONS]
    options = Options(**{name: _option(chosen, name) for name in written})
    if options.affine:
        if header["version"] < version_for(options):
            raise InputError(f'version {header["version"]} of the format has no "costs".')
        check_highest_cost(options.costs, n, m)
    return options


def _option(chosen: dict[str, Any], name: str) -> Any:
    if OPTIONS[name].kind is not Costs:
        return _field(chosen, name, OPTIONS[name].kind)
    costs = _field(chosen, name, dict)
    return Costs(**{cost: _field(costs, cost, int) for cost in LOWEST_COSTS})


def _count(parent: dict[str, Any], name: str) -> int:
    value = _field(parent, name, int)
    if not 0 <= value < 2**63:
        raise InputError(f'"{name}" is out of range.')
    return value


def _text(value: str) -> str:
    return printable(value[:_LONGEST_TEXT])


def _texts(parent: dict[str, Any], name: str) -> tuple[str, ...]:
    values = _field(parent, name, list)
    if len(values) > _MOST_NOTICES or not all(isinstance(value, str) for value in values):
        raise InputError(f'"{name}" must be a short list of texts.')
    return tuple(map(_text, values))


def _sequence(header: dict[str, Any], name: str, limits: Limits) -> str:
    letters = _field(header, name, str)
    if len(letters) > limits.length:
        raise exceeded(limits, "length")
    if not re.fullmatch("[A-Z]*+", letters):
        raise InputError(f'"{name}" may hold only the letters A to Z.')
    return letters


def _result(saved: dict[str, Any], options: Options, notices: tuple[Notice, ...]) -> Result:
    method, stats = _field(saved, "method", str), _field(saved, "stats", dict)
    if method not in SINGLE_METHODS:
        raise InputError('the result has an unknown "method".')
    Request(method=method, costs=options.costs).check()
    band = stats.get("band")
    if not isinstance(band, int | float) or not 0 <= band < 2**63:
        raise InputError('"band" must be a number, and not negative.')
    return Result(
        distance=_count(saved, "distance"),
        cigar=_field(saved, "cigar", str),
        stats=Stats(band=float(band), **{name: _count(stats, name) for name in _COUNTS}),
        method=method,
        k=options.k,
        r=options.r,
        notices=notices,
        costs=_with_scores(options.costs, saved) if "scores" in saved else options.costs,
    )


def _with_scores(costs: Costs, result: dict[str, Any]) -> Costs:
    scores: Any = _field(result, "scores", dict)
    try:
        scored = Costs.from_scores(**{name: scores.get(name) for name in Scores._fields})
    except OverflowError:
        raise InputError('"scores" are out of range.') from None
    if scored != costs:
        raise InputError(f'"scores" stand for the costs {scored}, but the run has {costs}.')
    return scored


def _surplus(result: Result, saved: dict[str, Any], a: str, b: str) -> int:
    """Return by how much the cost found with a user's own heuristic exceeds the edit distance."""
    from engine._baselines.band import edit_distance

    check_size(len(a), len(b))
    surplus = result.distance - edit_distance(as_array(a), as_array(b))
    if _field(saved, "optimal", bool) != (not surplus):
        raise InputError('"optimal" is not true to the run: it disagrees with "distance".')
    return surplus


def _check_cigar(result: Result, a: str, b: str) -> None:
    """Check that the CIGAR aligns a with b, and costs the stated distance."""
    wrong = InputError('"cigar" is not an alignment of "a" and "b" at this "distance".')
    if not _CIGAR.fullmatch(result.cigar):
        raise wrong
    lengths = np.fromiter((int(run[0]) for run in re.finditer("[0-9]+", result.cigar)), np.int64)
    runs = np.frombuffer(result.cigar.encode().translate(None, b"0123456789"), "S1")
    in_gap, costs = (runs == b"I") | (runs == b"D"), result.costs
    gaps = np.count_nonzero(in_gap & (runs != np.append(b"=", runs)[:-1]))
    cost = costs.mismatch * lengths[runs == b"X"].sum()
    cost += costs.gap_open * gaps + costs.gap_extend * lengths[in_gap].sum()
    # The columns that are not I use up A, and those that are not D use up B.
    used = [lengths[runs != operation].sum() for operation in (b"I", b"D")]
    if used != [len(a), len(b)] or cost != result.distance:
        raise wrong
    columns = np.repeat(runs, lengths)
    paired_a = np.frombuffer(a.encode(), np.uint8)[columns[columns != b"I"] != b"D"]
    paired_b = np.frombuffer(b.encode(), np.uint8)[columns[columns != b"D"] != b"I"]
    paired = columns[(columns != b"I") & (columns != b"D")]
    if not np.array_equal(paired_a == paired_b, paired == b"="):
        raise wrong


def _matches(saved: dict[str, Any], limits: Limits) -> Recording:
    count = len(_field(saved, "slot", list))
    if count > limits.matches:
        raise exceeded(limits, "matches")
    table = _table(saved, MATCH, count, "match")
    return Recording(matches=table, layers=_column(saved, "slot", count, "match"))


def _with_overhangs(recording: Recording, saved: dict[str, Any]) -> Recording:
    overhangs = _column(saved, "overhang", len(recording.matches), "match")
    if not np.isin(overhangs, list(Overhang)).all():
        raise InputError('"overhang" must be 0, 1 or 2 for each match.')
    return replace(recording, overhangs=overhangs.astype(np.uint8))


def _with_passes(recording: Recording, header: dict[str, Any]) -> Recording:
    saved, prepruned = _field(header, "passes", dict), integers(_field(header, "prepruned", list))
    if prepruned is None:
        raise InputError('"prepruned" must hold whole numbers.')
    passes = _table(saved, PASS, len(_field(saved, "block", list)), "pass")
    return replace(recording, passes=passes, prepruned=prepruned)


def _table(saved: dict[str, Any], dtype: np.dtype[np.void], count: int, row: str) -> Table:
    table = np.empty(count, dtype)
    for name in dtype.names or ():
        table[name] = _column(saved, name, count, row)
    return table


def _column(saved: dict[str, Any], name: str, count: int, row: str) -> Ints:
    column = integers(_field(saved, name, list))
    if column is None or len(column) != count:
        raise InputError(f'"{name}" must hold one whole number for each {row}.')
    return column
