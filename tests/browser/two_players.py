"""An app of a user's own, for test_player.py."""

import panel as pn

import engine
from explorer import Player

OPTIONS = {"heuristic": "csh", "k": 3, "r": 1, "dt": False}
players = [
    Player(engine.trace(*engine.generate(30, 0.2, seed), **OPTIONS), step=5 * seed, height=520)
    for seed in (1, 2)
]
first = players[0]
actions = {
    "Jump": {"step": 20, "selected": (3, 4)},
    "Shorter": {"trace": engine.trace("AC", "AG")},
}
buttons = [
    pn.widgets.Button(label=name, on_click=lambda _, changes=changes: first.param.update(changes))
    for name, changes in actions.items()
]
told = pn.bind("Python has step {} and cell {}".format, first.param.step, first.param.selected)
pn.Column(pn.Row(*buttons, pn.pane.Str(told)), *players, sizing_mode="stretch_width").servable()
