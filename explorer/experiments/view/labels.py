"""Runs and their figures as short texts, for tooltips, menus and plots."""

from engine.sequences import PAPERS_MODEL
from explorer.app.settings import SETTINGS
from explorer.experiments.runs import Row
from explorer.experiments.series import method_name, traits
from explorer.notices import (
    ask_the_owner,
)


def name_of(row: Row) -> str:
    task = row.task
    usual = {name for name, value in PAPERS_MODEL.items() if getattr(task, name) == value}
    words = [text for name, text in traits(task).items() if name not in {"pair", *usual}]
    if not task.pair:
        words.append(f"seed {task.seed}")
    return ", ".join([method_name(task), *words])


def outcome_of(row: Row) -> str:
    counts = f"{row.states:,} states in {duration(row.seconds)}"
    if row.stopped:
        unit = "letters" if row.stopped == "length" else row.stopped
        return f"Over the budget of {row.limit:,} {unit}: stopped after {counts}"
    if row.task.affine:
        return f"Cost {row.distance:,}, edits {row.edits:,}: {counts}"
    return f"Distance {row.distance:,}: {counts}"


def replay_limit_notice(row: Row) -> str:
    """Return a notice if this run has more events than Explore can replay, and otherwise ""."""
    if row.fewest_events <= SETTINGS.limits.events:
        return ""
    return (
        f"This run has at least {row.fewest_events:,} events, and Explore replays only the first "
        f"{SETTINGS.limits.events:,}. {ask_the_owner('events')}"
    )


def brief(number: float) -> str:
    """Write a count in a few characters: 950, 12k, 3.4M."""
    for size, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if number >= 0.9995 * size:
            digits = 3 if number >= 99.5 * size else 2
            return f"{number / size:.{digits}g}{suffix}"
    return f"{number:.0f}"


def duration(seconds: float) -> str:
    value, unit = (seconds, "s") if seconds >= 0.9995 else (1000 * seconds, "ms")
    digits = 0 if value >= 9.95 else 1 if value >= 0.995 else 2
    return f"{value:.{digits}f} {unit}"
