"""What the course claims in its text, labels and answers holds on its own runs."""

import re
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest

import engine
from engine import Event
from engine.bucketing import Index, Thresholds, simulate
from engine.replay import Explainer, recording_of
from explorer.lessons import content as lesson_content
from explorer.lessons.files import contents, groups, lesson_files, read_source
from explorer.player import GLOSSARY
from tests import naive, truth
from tests.app.test_lessons import SAMPLE, runs
from tests.app.test_questions import open_states
from tests.costly_runs import cost_of_rows, cost_to_target, optimal_alignments

CORE = [key for key, group in groups(lesson_files()).items() if group.startswith("The core")]


@cache
def content(key):
    return lesson_content.prepare(lesson_files()[key]).content


def asked(key):
    return content(key)["questions"]


def right_choice(key, name):
    question = asked(key)[name]
    (right,) = (int(at) for at, response in question["responses"].items() if response["right"])
    return question["choices"][right]


def pictures(key):
    of_questions = [each[side] for each in asked(key).values() for side in ("at", "then")]
    return list(filter(None, content(key)["moments"] + of_questions))


def reading(key):
    """A lesson's HTML, with the words of each question and its answer in their place."""

    def words(found):
        question = asked(key)[found[1]]
        return " ".join([question["text"], *question["choices"], question["why"]])

    return re.sub(r'<div data-question="([\w-]+)"></div>', words, content(key)["html"])


def expansions(run):
    return run.trace.events[run.trace.events["kind"] == Event.EXPAND]


def f_of_open_states(trace, step):
    h = naive.h_at(trace, step)
    return {cell: g + h(*cell) for cell, g in open_states(trace, step).items()}


def cost_along(trace, corners):
    """What a path costs that goes diagonally first from each of its corners to the next."""
    cost = 0
    for (i, j), (i_end, j_end) in pairwise(corners):
        pairs = zip(trace.a[i:i_end], trace.b[j:j_end], strict=False)
        cost += sum(x != y for x, y in pairs) + abs(i_end - i - j_end + j)
    return cost


@pytest.mark.parametrize("key", lesson_files())
def test_every_run_is_exact_and_every_measured_number_is_live(key):
    for run in vars(runs(key)).values():
        a, b, options = run.trace.a, run.trace.b, run.trace.options
        if options.affine:
            assert run.distance == -optimal_alignments(a, b, options.costs).score
        else:
            assert run.distance == truth.distance(a, b)
    text = read_source(lesson_files()[key]).rpartition("+++")[2]
    prose = re.sub(r"```picture.*?```|\(#[^)]*\)|\{[^}]*\}", "", text, flags=re.DOTALL)
    assert set(re.findall(r"\d+", prose)) <= {"1", "2"}, "only the costs 1 and 2 are written out"
    assert "## Try it" in text


@pytest.mark.parametrize("key", lesson_files())
def test_each_lesson_asks_twice_and_has_an_exercise_that_needs_no_app(key):
    assert len(asked(key)) >= 2
    for question in asked(key).values():
        assert any(response["right"] for response in question["responses"].values())
        assert all(r["text"] for r in question["responses"].values() if not r["right"])
    (exercise,) = (part for part in content(key)["html"].split("<section") if "Try it" in part)
    assert "<summary>Answer</summary>" in exercise
    assert "tool" in content(key)["moments"][int(re.match(r' data-picture="(\d+)', exercise)[1])]
    assert all(each["action"] != "edit" for each in pictures(key))


@pytest.mark.parametrize("key", lesson_files())
def test_a_label_on_a_reached_state_gives_the_searchs_own_cost(key):
    traces = {name.replace("_", "-"): run.trace for name, run in vars(runs(key)).items()}
    for picture in pictures(key):
        for label in picture["labels"]:
            quotes = re.search(r"\b[gf] =? ?\d", label["text"]) and "would" not in label["text"]
            if quotes and label["pane"] == picture["name"] and len(label["states"]) == 1:
                trace, ((i, j),) = traces[picture["name"]], label["states"]
                g = Explainer(trace).cell(picture["step"], i, j).g
                least = truth.distance(trace.a[:i], trace.b[:j])
                assert g == least or label["text"].startswith(f"f = {g} +"), label


def test_the_core_is_short_and_uses_no_term_before_it_names_it():
    assert list(lesson_files())[: len(CORE)] == CORE
    assert (len(CORE), CORE[-1], len(asked("recap"))) == (7, "recap", 5)
    # The opening race is a promise, whose words the course then earns.
    text = "".join(re.sub("<h1>.*?</h1>", "", reading(key)) for key in CORE)
    text = text.partition("</section>")[2]
    assert len(re.sub("<[^>]*>", " ", text).split()) < 2800
    for key, entry in GLOSSARY.items():
        if not entry["forms"] or key in ("r", "T", "diagonal", "band", "pass", "reordered"):
            continue  # these are also plain words or letters, or are named in an answer
        named = text.find(f'data-term="{key}"')
        before = text[: text.rfind("<section", 0, named)] if named >= 0 else text
        before = re.sub("<[^>]*>", "", before.partition("Further reading")[0])
        assert not re.search(rf"(?<![\w*-])(?:{entry['forms']})(?![\w*])", before), key


def test_the_order_and_the_numbers_of_a_teachers_lessons(tmp_path):
    (tmp_path / "cats.md").write_text(SAMPLE)
    keys = [key for key, _ in contents(lesson_files(tmp_path))]
    assert keys.index("chains-and-gaps") < keys.index("pruning") < keys.index("layers")
    assert keys == [*lesson_files(), "cats"]


def test_the_released_keys_and_scenes_are_all_there():
    released = {"shortest-path": 2, "seeds": 2, "chains-and-gaps": 4, "pruning": 2, "layers": 2}
    released |= {"inexact-matches": 2, "diagonal-transition": 2, "no-matches": 1, "quadratic": 5}
    released |= {"buckets": 2, "design-a-heuristic": 3, "blocks": 2}
    assert all(len(content(key)["scenes"]) >= count for key, count in released.items())


def test_shortest_path():
    run = runs("shortest-path")
    assert run.blind.states > 4 * run.plain.states > 16 * run.pruning.states
    assert run.words.trace.result.cigar == "1D2=1X3=1I"
    assert asked("shortest-path")["cost"]["number"] == truth.distance("GATT", "GAC")
    a, b = run.table.trace.a, run.table.trace.b
    costs = [truth.distance(a[:i], b[:j]) for i, j in product(range(13), repeat=2)]
    assert run.table.states == len(costs) < 2 * sum(cost > run.table.distance for cost in costs)
    assert run.dijkstra.states < run.table.states / 2
    corners = [(0, 0), (8, 8), (9, 8), (11, 10), (11, 11), (12, 12)]
    assert cost_along(run.table.trace, corners) == run.table.distance
    assert run.wide.band < run.wide_2.band < run.wide_3.band


def test_seeds():
    run = runs("seeds")
    trace = run.seeds.trace
    matched = [trace.a[i : i + 4] in trace.b for i in range(0, 20, 4)]
    assert (matched, run.seeds.h0) == ([False, True, False, True, False], 3)
    waiting = open_states(run.dijkstra.trace, 46)
    assert waiting[3, 4] == waiting[19, 18] == 2
    f = f_of_open_states(trace, 46)
    assert f[11, 9] < min(f[0, 1], f[21, 19])
    assert right_choice("seeds", "next") == "Q"
    assert run.sh.visits < run.dijkstra.visits / 3
    assert run.short.h0 == 0 < run.long.h0 < run.seeds.h0


def test_chains_and_gaps():
    run, questions = runs("chains-and-gaps"), asked("chains-and-gaps")
    assert run.sh.h0 + 2 <= run.csh.h0 <= run.gcsh.h0 - 2
    assert questions["chain"]["number"] == naive.h_at(run.small.trace, 0)(9, 14) == 5 - 2
    links = [((0, 0), (8, 7)), ((20, 19), (24, 27))]
    costs = {
        name: [naive.chaining_cost(name, 28, 4, 1, *link) for link in links]
        for name in ("csh", "gap", "gcsh")
    }
    assert costs == {"csh": [2, 1], "gap": [1, 4], "gcsh": [2, 4]}
    assert questions["link"]["number"] == 2
    wide = run.gcsh.trace
    true = naive.remaining(wide.a, wide.b)[22][3]
    assert naive.h_at(wide, 0, "csh")(22, 3) == 0 < 0.9 * true < naive.h_at(wide, 0)(22, 3)
    assert run.long_sh.states > 2 * run.long_csh.states > 4 * run.long_gcsh.states


def test_pruning():
    run, questions = runs("pruning"), asked("pruning")
    trace = run.close.trace
    assert truth.distance(trace.a[20:24], trace.b[20:23]) == 2
    assert run.off.h0 + 1 == run.off.distance
    without, pruned = f_of_open_states(run.off.trace, 50), f_of_open_states(trace, 54)
    assert without[3, 4] < without[24, 23] == pruned[24, 23] == min(pruned.values())
    assert (naive.h_at(trace, 0)(2, 3), questions["after"]["number"]) == (3, 5)
    assert questions["ahead"]["number"] == 0
    late = expansions(run.plain)[-len(expansions(run.plain)) // 10 :]
    assert late["i"].min() < 70, "at the very end, the search is back near the start"
    each = vars(run)
    assert 5 * run.without.band < run.without_3.band
    assert each["with_3"].band < 1.1 * each["with"].band


def test_layers():
    trace = runs("layers").run.trace
    everything = naive.matches(trace.a, trace.b, 3, 1)
    most = naive.most_matches("csh", 24, 24, 3, 1, everything)
    assert [most(4, j) for j in (4, 10, 14, 19)] == [3, 2, 1, 0]
    assert (most(3, 4), naive.h_at(trace, 0)(3, 4)) == (3, 7 - 3)
    assert (most(6, 10), asked("layers")["layer"]["number"]) == (2, 6 - 2)
    assert trace.events[54].item()[:5] == (Event.REORDER, 5, 5, 2, 4)
    assert naive.h_at(trace, 0)(5, 5) == 3

    def moves_a_contour(gone):
        rest = naive.most_matches("csh", 24, 24, 3, 1, [m for m in everything if m != gone])
        return any(rest(*cell) != most(*cell) for cell in product(range(25), repeat=2))

    assert [match[:2] for match in everything if not moves_a_contour(match)] == [(9, 14)]


def test_pruning_overestimates_only_behind_and_never_hides_the_cheapest_path():
    run = runs("exactness")
    trace = run.safe.trace
    true, distance = naive.remaining(trace.a, trace.b), trace.result.distance
    for step in np.flatnonzero(trace.events["kind"] == Event.EXPAND).tolist():
        h = naive.h_at(trace, step)
        assert any(
            g + true[i][j] == distance and h(i, j) <= true[i][j]
            for (i, j), g in open_states(trace, step).items()
        )
    assert naive.h_at(trace, len(trace.events))(0, 0) == 2 * distance
    before, after = naive.h_at(trace, 0), naive.h_at(trace, 45)
    risen = [cell for cell in product(range(25), range(24)) if after(*cell) > before(*cell)]
    assert (max(i for i, _ in risen), max(j for _, j in risen)) == (16, 15)
    assert [cell in risen for cell in [(14, 4), (12, 19), (19, 12)]] == [True, False, False]
    assert open_states(trace, 26)[12, 11] + true[12][11] == distance
    assert cost_along(trace, [(0, 0), (11, 11), (11, 12), (14, 15), (16, 15)]) == 4


def test_each_early_prune_but_that_of_the_start_loses_the_optimum_by_a_tie():
    run = runs("exactness")
    found = [vars(run)[name].found for name in ("try", "try_2", "try_3", "try_4")]
    assert found == [3, 3, 4, 4]
    assert asked("exactness")["early"]["number"] == run.try_3.found


def test_recap():
    run, questions = runs("recap"), asked("recap")
    trace = run.run.trace
    assert questions["distance"]["number"] == truth.distance("GRAPHS", "RAPIDS") == 3
    assert questions["estimate"]["number"] == naive.h_at(trace, 0)(10, 2) == 4 - 2
    assert questions["link"]["number"] == naive.chaining_cost("gcsh", 28, 4, 1, (8, 2), (16, 15))
    assert trace.events[49].item()[:3] == (Event.EXPAND, 16, 15)
    assert right_choice("recap", "safe") == "Neither"
    assert run.run.pruned == run.run.matches


def test_inexact_matches():
    run = runs("inexact-matches")
    trace = run.close.trace
    seeds = [(trace.a[i : i + 6], trace.b[i : i + 6]) for i in (6, 12, 18)]
    assert [truth.distance(*pair) for pair in seeds] == [1, 2, 1]
    assert run.strict.h0 < run.close.h0 == run.close.distance
    assert run.exact.h0 <= run.exact.seeds < run.inexact.h0 <= run.exact.distance
    assert run.exact.states > 5 * run.inexact.states
    assert run.sized_4.matches > 20 * run.sized.matches
    assert abs(run.sized_4.h0 - run.sized.h0) <= 1


def test_diagonal_transition():
    run, questions = runs("diagonal-transition"), asked("diagonal-transition")
    a, b = run.small.trace.a, run.small.trace.b
    farthest = max(i for i in range(1, 13) if truth.distance(a[:i], b[: i - 1]) == 2)
    assert questions["front"]["number"] == farthest
    assert np.bincount(run.small.trace.events["g"]).tolist()[:3] == [1, 3, 5]
    assert questions["square"]["number"] == pytest.approx(run.wave.distance**2, rel=0.1)
    assert run.dijkstra.visits > 4 * run.wave.visits
    assert min(run.band.states, run.wfa.states, run.biwfa.states) > 5 * run.astar.states
    assert run.waves_3.band > 1.7 * run.waves_2.band > 2.8 * run.waves.band
    assert run.guided_3.band == pytest.approx(run.guided.band, rel=0.15)


def test_blocks():
    run = runs("blocks")
    a, b = run.table.trace.a[:9], run.table.trace.b
    assert truth.distance(a, b[:6]) == truth.distance(a, b[:5]) - 1
    assert right_choice("blocks", "bits") == "rises 0, falls 1"
    recording = recording_of(run.small.trace)
    assert recording.passes["block"].tolist()[-2:] == [16, 30]
    low, high = recording.passes["threshold"][-2:]
    assert (low, high) == (5, 9)
    assert low < run.small.distance <= high
    assert recording.blocks[23].item()[:4] == (13, 11, 14, 17)
    assert (recording.ranges["cut_g"][23], recording.ranges["cut_h"][23]) == (18 - 14, 3)
    assert run.astar.states > 10 * run.astar_3.states
    assert 20 * run.astar.states < run.blocks.states < 2 * run.blocks_3.states


def test_the_search_is_linear_without_any_match_until_an_edit_is_not_foreseen():
    run = runs("no-matches")
    assert naive.matches(run.sh.trace.a, run.sh.trace.b, run.sh.k, 1) == []
    assert run.sh.h0 == run.sh.seeds == run.sh.distance
    assert run.sh.band < 1.5
    assert run.dijkstra.visits > 8 * run.sh.visits
    assert run.extra_2.distance == run.extra_3.distance == run.sh.distance + 1
    assert run.extra_3.visits > 2 * run.extra_2.visits


def test_noise_and_a_deletion_cost_states_and_a_repeat_costs_matches():
    run = runs("quadratic")
    assert run.even.band < 1.5
    assert min(run.noise.states, run.deletion.states) > 8 * run.even.states
    assert np.count_nonzero(expansions(run.deletion)["i"] > 700) < 300, "after it, it is thin"
    assert run.repeat.trace.a[350:650] == "TTAGA" * 60
    assert run.repeat.band < 1.5
    assert run.repeat_2.matches == pytest.approx(4 * run.repeat.matches, rel=0.1)
    assert run.real.h0 < 0.7 * run.real.distance
    extra = [each.states - run.even.states for each in (run.grown, run.grown_2, run.grown_3)]
    assert all(3 < more / less < 4.3 for less, more in pairwise(extra))


def test_design_a_heuristic():
    run = runs("design-a-heuristic")
    assert run.zero.states > run.gap.states > run.true.states
    assert run.double.found == run.double.distance < run.triple.found
    trace, waits = run.triple.trace, run.triple.trace.verdict.hidden_by
    g = open_states(trace, run.triple.steps - 1)[waits]
    assert waits == (16, 15)
    assert g + 3 * naive.h_at(run.gcsh.trace, 0, "csh")(*waits) > run.triple.found
    offered = [run.gcsh_2, run.gcsh_3, run.gcsh_4, run.gcsh_5]
    wins = [each.states < run.gcsh.states and not each.overestimated for each in offered]
    assert wins == [False, False, True, False]
    formula, foreseen = run.gcsh_4.trace.options.heuristic, runs("no-matches").sh.trace
    assert not engine.trace(foreseen.a, foreseen.b, formula, 5, 1).verdict.admissible


def test_an_unequal_bucket_finds_a_read_that_equal_seeds_miss():
    trace, scenes = runs("buckets").buckets.trace, content("buckets")["scenes"]
    equal, buckets = scenes[0]["panes"]
    assert not any(trace.b[j : j + 7] in trace.a for j in range(len(trace.b) - 6))
    assert (equal["matches"], buckets["matches"]) == ([], [(75, 26, 83, 35, 1)])
    words = trace.a[75:83], trace.b[26:35]
    assert words == ("TTGTATGT", "TTGGTATGT")
    assert asked("buckets")["edits"]["number"] == truth.distance(*words)
    (read,) = simulate(160, 1, 0.35, 23, read_length=80).reads
    assert (read.start, read.end) == (54, 121)
    rule = Thresholds(accept=700, prune=0.004, depth=10)
    (hit,) = Index(trace.a, 0.35, read_length=80, thresholds=rule).find(trace.b)
    assert read.start <= hit.start < hit.end <= read.end
    assert not Index(trace.a, 0.35, read_length=80, k=7).find(trace.b)
    accepted = [node for node in scenes[1]["graph"]["nodes"] if node["verdict"] == "accept"]
    kept = [node for node in scenes[1]["graph"]["nodes"] if node["verdict"] != "prune"]
    assert accepted
    assert all(node["x"] == node["y"] for node in kept)


def test_gap_costs():
    run, questions, wfa = runs("gap-costs"), asked("gap-costs"), engine.Costs(4, 6, 2)
    a, b = run.unit.trace.a, run.unit.trace.b
    assert cost_along(run.unit.trace, [(0, 0), (7, 7), (15, 7), (24, 16)]) == 8 + 2 > run.unit.edits
    fees = [run.fee, *(getattr(run, f"fee_{number}") for number in range(2, 8))]
    choices = [scene["choice"] for scene in content("gap-costs")["scenes"] if scene["choice"]]
    assert [each["label"] for each in choices] == [f"The fee is {fee.gap_open}" for fee in fees]
    gaps = [fee.gaps for fee in fees]
    assert gaps == sorted(gaps, reverse=True)
    assert (gaps[0], len(set(gaps)), gaps[-1]) == (run.unit.gaps, 4, 1)
    (only,) = optimal_alignments(a, b, wfa)
    assert only[1] == b[:7] + "-" * 8 + b[7:]

    assert questions["price"]["number"] == cost_of_rows("ACGTAGC", "ACT--GC", wfa) == 4 + 6 + 2 + 2
    assert [cost_of_rows("ACGT", bottom, wfa) for bottom in ("AC-T", "ACT-")] == [8, 12]
    assert [cost_of_rows("ACGTA", bottom, wfa) for bottom in ("AC-T-", "ACT--")] == [16, 14]
    small = run.small.trace
    assert small.modes[25] == small.modes[small.events["ref"][25]] == engine.Mode.DELETION

    assert 2 * questions["charge"]["number"] == run.edge.h0 == run.edge.distance == 6 + 2 + 2
    assert run.seeds.charge == run.seeds.mismatch
    start, rest = run.seeds.trace.at(0), cost_to_target(a, b, wfa)
    assert all(start.h(i, j) <= rest(i, j) for i, j in product(range(25), range(17)))
    assert run.blind.states > 20 * run.guided.states

    a, b = run.own.trace.a, run.own.trace.b
    one_gap = min(cost_of_rows(a, b[:at] + "-" * 5 + b[at:], wfa) for at in range(len(b) + 1))
    assert (run.own.gaps, one_gap) == (2, run.own.distance + 2 * 4 - 6)
    assert cost_of_rows(a, "GA---TA-G-TG", wfa) == run.own.distance + 6 - 4
