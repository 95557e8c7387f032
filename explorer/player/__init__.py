"""The replay of a trace in a browser."""

import json
from pathlib import Path

# The parts of the picture that can be shown or hidden, in the legend's order. Both the browser and
# the exported figures read this file.
LAYERS: dict[str, dict[str, str]] = json.loads(
    Path(__file__).with_name("layers.json").read_text(encoding="utf-8")
)
GLOSSARY: dict[str, dict[str, str]] = json.loads(
    Path(__file__).with_name("glossary.json").read_text(encoding="utf-8")
)
STYLES = ("player/player", "player/explore", "player/why", "player/question", "player/presenting")
