"""The sidebar's choice of experiment and its settings, which are kept as text for the address."""

from collections.abc import Callable
from functools import partial
from typing import Any

from explorer.app.address import Address
from explorer.app.form.checked_fields import Fields
from explorer.app.form.fields import Column, Heading, Select, Toggle
from explorer.app.settings import SETTINGS
from explorer.experiments.catalogue import EXPERIMENTS
from explorer.experiments.experiment import Experiment
from explorer.values import MODEL, Setting


class Setup:
    def __init__(
        self, address: Address, chosen: Callable[[], object], edited: Callable[[], object]
    ) -> None:
        self._chosen, self._edited = chosen, edited
        self.name: str = address.choice("experiment", EXPERIMENTS, next(iter(EXPERIMENTS)))
        self._texts = {name: {s.name: s.usual for s in _settings(name)} for name in EXPERIMENTS}
        for setting in _settings(self.name):
            absent = setting.earlier if "experiment" in address else None
            text = address.read(setting.name, partial(_accepted, setting), absent or setting.usual)
            self._texts[self.name][setting.name] = text

        self._menu = Select(
            label="Experiment",
            options={experiment.title: name for name, experiment in EXPERIMENTS.items()},
            value=self.name,
            description="Each experiment tests one claim of the papers, and starts at once.",
        )
        self._toggle = Toggle(
            label="Random model", description="Choose how the random edits are made"
        )
        self._fields, self._drawer = Column(), Column()
        self.view = Column(
            Heading("Experiments"), self._menu, self._fields, self._toggle, self._drawer
        )
        self._menu.on_change(self._choose)
        self._toggle.on_change(lambda _: self._show_model())
        self.show(self.name)

    @property
    def experiment(self) -> Experiment:
        return EXPERIMENTS[self.name]

    @property
    def values(self) -> dict[str, Any]:
        return {s.name: s.parse(self._texts[self.name][s.name]) for s in _settings(self.name)}

    @property
    def address(self) -> dict[str, str]:
        """The parameters that restore this experiment.

        They include settings that are at their defaults, so that a link keeps its meaning if a
        default changes. Only the random model's defaults are left out.
        """
        usual = {(setting.name, setting.usual) for setting in MODEL}
        texts = self._texts[self.name].items()
        return {"experiment": self.name} | dict(item for item in texts if item not in usual)

    def show(self, name: str) -> None:
        self.name, texts = name, self._texts[name]
        settings = self.experiment.settings(SETTINGS.limits)
        self._fields.objects = [Fields(settings, texts, self._edit).view]
        self._menu.value = name
        unusual = any(texts.get(s.name, s.usual) != s.usual for s in MODEL)
        self._toggle.param.update(value=unusual, visible=not self.experiment.uses_pair)
        self._show_model()

    def _show_model(self) -> None:
        opened, texts = self._toggle.value, self._texts[self.name]
        self._drawer.objects = [Fields(MODEL, texts, self._edit).view] if opened else []

    def _choose(self, name: str) -> None:
        self.show(name)
        self._chosen()

    def _edit(self, name: str, text: str) -> None:
        self._texts[self.name][name] = text
        self._edited()


def _settings(name: str) -> list[Setting]:
    experiment = EXPERIMENTS[name]
    settings = experiment.settings(SETTINGS.limits)
    return settings if experiment.uses_pair else settings + MODEL


def _accepted(setting: Setting, text: str) -> str:
    """Check a setting's text, and return it in the spelling of its menu, if it has one."""
    value = setting.parse(text)
    spellings = (setting.choices or {}).values()
    return next((known for known in spellings if setting.parse(known) == value), text.strip())
