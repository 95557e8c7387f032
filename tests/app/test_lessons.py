"""The format of lessons: what a teacher can write, and a clear message for each mistake."""

import re
from functools import cache
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import pytest

import engine
from engine.replay import recording_of
from explorer.lessons import content as lesson_content
from explorer.lessons.distinct_states import distinct_states
from explorer.lessons.files import (
    clashes,
    groups,
    lesson_files,
    parse_lesson,
    read_source,
    title_of,
)
from explorer.lessons.text import figures, render_text


def prepare(source, folder=None):
    lesson = parse_lesson(source, folder)
    traces = {
        pane.name: engine.trace(scene.pair.a, scene.pair.b, **pane.search)
        for scene in lesson.scenes
        for pane in scene.panes
    }
    return traces, *render_text(lesson, traces)


@cache
def runs(key):
    path = lesson_files()[key]
    traces, _, _ = prepare(read_source(path), path.parent)
    named = {
        name.replace("-", "_"): SimpleNamespace(
            trace=trace, visits=figures(trace)["states"], **figures(trace, counts_once=True)
        )
        for name, trace in traces.items()
    }
    return SimpleNamespace(**named)


SAMPLE = """+++
version = 1
[[scene]]
a = "kitten"
b = "sitting"
panes.run = { heuristic = "none" }
+++
# Cats

It costs {run.distance}: [see](#run/end), [halfway](#run/50%). <script>x</script> ![x](http://x/x.png)
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_teachers_lesson_of_version_1_opens_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "10-cats.md"
    path.write_bytes(SAMPLE.replace("Cats", "Café cats").replace("\n", "\r\n").encode(encoding))
    assert list(lesson_files(tmp_path).items())[-1] == ("cats", path)
    assert title_of(path) == "Café cats"
    traces, html, moments = prepare(read_source(path))
    steps = len(traces["run"].events)
    assert "It costs <data>3</data>" in html
    assert [moment["step"] for moment in moments] == [steps, steps // 2]
    assert "<script" not in html
    assert "<img" not in html


def test_lessons_with_one_key_are_all_kept_and_reported(tmp_path):
    course = lesson_files()
    names = ["1-cats.md", "12-pruning.md", "2-Cats.md", "3-1-cats.md", "dogs.md"]
    for name in names:
        (tmp_path / name).write_text(SAMPLE)
    files = lesson_files(tmp_path)
    assert list(files.values()) == [*course.values(), *(tmp_path / name for name in names)]
    assert list(files)[len(course) :] == ["1-cats-2", "pruning", "cats", "1-cats", "dogs"]
    assert files["04-pruning"] == course["pruning"]
    pruning, cats = clashes(files)
    assert "open 12-pruning.md, so the bundled 04-pruning.md has the key “04-pruning”" in pruning
    assert "open 2-Cats.md, so 1-cats.md" in cats
    assert clashes(files, "pruning") == clashes(files, "04-pruning") == [pruning]
    assert clashes(files, "dogs") == clashes(course) == []
    assert lesson_files(course["pruning"].parent / ".." / "lessons") == course


def test_an_edit_to_a_pair_file_shows_at_once(tmp_path):
    lesson, pair = tmp_path / "cats.md", tmp_path / "pair.fa"
    lesson.write_text(SAMPLE.replace('a = "kitten"\nb = "sitting"', 'file = "pair.fa"'))
    pair.write_text(">a\nACGT\n>b\nACGA\n")
    before = lesson_content.prepare(lesson)
    assert lesson_content.prepare(lesson) is before
    pair.write_text(">a\nACGT\n>b\nACTA\n")
    after = lesson_content.prepare(lesson)
    assert "It costs <data>1</data>" in before.content["html"]
    assert "It costs <data>2</data>" in after.content["html"]
    assert not before.payloads.keys() & after.payloads.keys(), "a browser keeps runs by these keys"
    pair.unlink()
    with pytest.raises(engine.InputError, match=r"cats\.md cannot be shown.*pair\.fa"):
        lesson_content.prepare(lesson)


def test_a_lesson_in_a_code_page_is_refused_with_its_line(tmp_path):
    (path := tmp_path / "cats.md").write_text(SAMPLE.replace("Cats", "Коты"), "cp1251")
    assert title_of(path) == "cats"
    with pytest.raises(engine.InputError, match="Line 8 is not UTF-8"):
        read_source(path)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("+++\nversion", "version", "starts with a header"),
        ("version = 1", "version = 3", "version 1 to 2 only"),
        ('b = "sitting"', "b = sitting", "line 5"),
        ('b = "sitting"', "", "lacks 'b'"),
        ('a = "kitten"', 'example = "cats"', "example must be one of"),
        ("panes.run", 'hide = ["contuors"]\npanes.run', "contuors is none of change, contours"),
        ("heuristic =", "heuristics =", "heuristics is none of"),
        ('"none"', '"best"', "heuristic must be one of"),
        ("{run.distance}", "{run.cost}", "no number {run.cost}"),
        ("#run/end", "#walk/end", "#walk/end is not of the form"),
        ("#run/end", "#run/prune-1", "no moment #run/prune-1"),
        ("#run/end", "#run/end/99,0", "not a state"),
    ],
)
def test_a_mistake_in_a_lesson_is_named(old, new, message):
    with pytest.raises(engine.InputError, match=re.escape(message)):
        prepare(SAMPLE.replace(old, new))


QUESTION = """[question.cost]
at = "run/start"
ask = "How many edits?"
answer = "run.distance"
+++
# Cats

{?cost}
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{?cost}", "", "needs a [question.cost] in the header, and {?cost} once"),
        ("{?cost}", "{?cost}\n\n{?more}", "[question.more]"),
        ('at = "run/start"', "", "lacks 'at'"),
        ("ask =", "aks =", "aks is none of"),
        ("run.distance", "run.band", "needs within"),
        ("run.distance", "next", "next, at an expand"),
        ('answer = "run.distance"', 'choices = [{text = "1", why = "No."}]', "and 0 are"),
        ('answer = "run.distance"', 'choices = [{text = "1", when = "run.n"}]', "must compare"),
    ],
)
def test_a_mistake_in_a_question_is_named(tmp_path, old, new, message):
    source = SAMPLE[: SAMPLE.rindex("+++")] + QUESTION.replace(old, new)
    (path := tmp_path / "cats.md").write_text(source)
    with pytest.raises(engine.InputError, match=re.escape(message)):
        lesson_content.prepare(path)


PICTURED = """+++
version = 2
group = "Pets"

[[scene]]
a = "ACGTACGGTTCA"
b = "ACGTCGGTTCA"
options = { k = 4, r = 1, heuristic = "csh" }
panes.run = {}
panes.table = { method = "dp" }
says = "It has {run.seeds} seeds."
choices = [{ label = "Four" }, { label = "Three", options = { k = 3 } }]

[question.cost]
at = "run/start"
ask = "How many edits?"
answer = 1
then = { labels = ["state 0,0: h = {run.h}"] }
+++
# Cats

```picture
at = "run/start/4,4"
panes = ["run"]
layers = ["seeds", "exact"]
labels = ["match 8,7: the last", "seed 2: ! none", "state 0,0: f = {run.f}"]
tool = "drag"
```
One [seed](=seeds), two [seeds](=seeds), and a threshold: h is {run.h}, or {run-2.seeds} seeds.

| Cat | Lives |
|---|---|
| Tom | {run.n} |

{?cost}

## Try it

Guess.

### Answer

```picture
at = "run-2/end"
from = "start"
tool = "choose"
```
Nine.
"""


def content_of(source, folder):
    (path := folder / "cats.md").write_text(source)
    return lesson_content.prepare(path).content


def test_a_lesson_of_version_2_has_pictures_tables_terms_and_choices(tmp_path):
    content = content_of(PICTURED, tmp_path)
    first, question, exercise = content["html"].split("<section")[1:]
    assert "h is <data>1</data>, or <data>4</data> seeds" in first
    assert "<td><data>12</data></td>" in first
    assert first.count("<dfn") == 1, "a term is marked where the lesson says, and only once"
    assert 'data-question="cost"' in question
    assert '<details data-picture="1"><summary>Answer</summary><p>Nine.' in exercise
    assert [(each["states"], each["text"]) for each in content["moments"][0]["labels"]] == [
        ([[8, 7], [12, 11]], "the last"),
        ([[4, 0], [8, 11]], "! none"),
        ([[0, 0]], "f = 1"),
    ]
    assert [scene["choice"]["says"] for scene in content["scenes"]] == [
        "It has 3 seeds.",
        "It has 4 seeds.",
    ]
    assert content["questions"]["cost"]["then"]["labels"][0]["text"] == "h = 1"
    assert groups(lesson_files(tmp_path))["cats"] == "Pets"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('at = "run/start/4,4"\n', "", "lacks 'at'"),
        ('at = "run/start/4,4"', "at = run/start", "In picture 1"),
        ("run/start/4,4", "run/edit", "cannot be at edit"),
        ('panes = ["run"]', 'panes = ["table"]', "panes must include run"),
        ('panes = ["run"]', 'panes = ["walk"]', "walk is none of run, table"),
        ('panes = ["run"]', 'panes = "run"', "panes must be a list"),
        ('"seeds", "exact"', '"seeds", "matches"', "matches is none of"),
        ("layers =", "layer =", "layer is none of"),
        ("match 8,7", "match 8,8", "no match of run starts at (8, 8)"),
        ("match 8,7", "ring 8,7", "Its kinds: state"),
        ("match 8,7", "arrow 8,7", "should be 2 of the form i,j"),
        ("match 8,7", "state 8,70", "(8, 70) is off the grid of run, which ends at (12, 11)"),
        ("match 8,7", "path 8,7 9,6", "no state may lie left of or above"),
        ("match 8,7", "table/state 8,7", "table is none of run"),
        ("seed 2", "seed 4", "its seeds are 1 to 3"),
        ('tool = "drag"', 'tool = "pen"', "pen is none of"),
        ('tool = "drag"', 'tool = "bits"', "the tool bits needs the method dp"),
        ('tool = "drag"', 'zoom = "4,4 2,8"', "no state may lie left of or above"),
        ('tool = "drag"', 'zoom = "all"', "should be 2 of the form i,j"),
        ('tool = "choose"', 'tool = "chain"', "the tool chain needs a single pane"),
        ('tool = "choose"', "seconds = 0", "seconds must be above 0"),
        ('from = "start"', 'from = "end"', "from must be an earlier moment"),
        ("(=seeds), two", "(=pips), two", "The glossary has no term pips"),
        ("{?cost}", '```picture\nat = "run/end"\n```\n{?cost}', "sets its own picture"),
        ("Guess.", '```picture\nat = "run/end"\n```\n' * 2, "with no text between them"),
        ("Nine.", 'Nine.\n\n```picture\nat = "run/end"\n```', "has no text after it"),
        ('{ label = "Four" }, ', "", "a scene offers 2 to 12 choices"),
        ('label = "Four"', 'name = "Four"', "name is none of"),
        ('group = "Pets"', 'cover = { at = "walk/end" }', "In its cover"),
        ("panes.run = {}", 'race = "fast"\npanes.run = {}', "race must be states or time"),
    ],
)
def test_a_mistake_in_a_picture_or_a_choice_is_named(tmp_path, old, new, message):
    assert PICTURED.count(old) == 1
    with pytest.raises(engine.InputError, match=re.escape(message)):
        content_of(PICTURED.replace(old, new), tmp_path)


def test_the_example_of_the_manual_is_a_lesson(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "lessons.md").read_text("utf-8")
    lesson = re.search(r"````markdown\n(.*?)````", manual, re.DOTALL)[1]
    tables = "".join(re.findall(r"```toml\n(.*?)```", manual, re.DOTALL))
    content = content_of(lesson.replace("+++\n#", f"{tables}+++\n#") + "\n{?saved}\n", tmp_path)
    assert (len(content["moments"]), len(content["scenes"]), len(content["questions"])) == (2, 3, 1)


@pytest.mark.parametrize("method", ["astar", "dp", "band", "wfa", "biwfa", "astarpa2"])
def test_a_state_that_is_computed_twice_counts_once(method):
    trace = engine.trace(*engine.generate(70, 0.3, seed=2), "gap", method=method)
    blocks, seen, counts = recording_of(trace).blocks, set(), [0]
    for kind, i, j, _, _, ref in trace.events.tolist():
        if method == "astar":
            seen |= {(i, j)} if kind in (engine.Event.EXPAND, engine.Event.EXTEND) else set()
        elif kind == engine.Event.EXPAND:
            i, j, i_end, j_end, shape, _ = blocks[ref].item()
            ranges = range(i, i_end + 1), range(j, j_end + 1)
            seen |= set(zip(*ranges, strict=True) if shape else product(*ranges))
        counts.append(len(seen))
    assert distinct_states(trace).tolist() == counts
    assert (figures(trace, True)["states"] < figures(trace)["states"]) == (
        method not in ("dp", "wfa")
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('tool = "drag"', 'tool = "prune"', "the tool prune needs unit costs"),
        ('tool = "drag"', 'tool = "slider"', "the tool slider needs a scene with choices"),
        ('answer = "edge.charge"', 'answer = "h"', "answer must be a figure or a number"),
        ('"9,6,2"', '"9,6"', "costs must be three whole numbers"),
    ],
)
def test_what_knows_only_unit_costs_is_refused_at_others(tmp_path, old, new, message):
    source = read_source(lesson_files()["gap-costs"]).replace("n = 400", "n = 40")
    assert source.count(old) == 1
    with pytest.raises(engine.InputError, match=message):
        content_of(source.replace(old, new), tmp_path)
