"""The Find page's sidebar for the error rate, the kind of buckets and the graph's thresholds."""

from dataclasses import replace
from functools import partial

from explorer.app.form.checked_fields import number_field, show_number
from explorer.app.form.fields import Column, Heading, Select, Steps
from explorer.find.graph import ALPHABETS, RANGES
from explorer.find.stage import ERROR_RATES, Choices

# For each threshold of the decision graph: its label, its tooltip, and the step of its arrows.
_THRESHOLDS = {
    "accept": ("Accept", "A higher threshold gives longer k-mers and fewer collisions.", 0.5),
    "prune": ("Prune", "A lower threshold lets more k-mers that differ share a bucket.", 0.01),
    "depth": ("Depth", "The greatest length that a k-mer may reach.", 1),
}
_HOW_A_READ_IS_FOUND = [
    "A bucket is two k-mers that are equal or similar. Where the read has one and the reference "
    "has the other, they collide.",
    "Each collision votes for its diagonal. Chance collisions are scattered, but those at the "
    "read's true place form a peak.",
    "A peak is a hit if the read aligns there far better than a random one would.",
]
_HOW_A_NODE_IS_JUDGED = [
    "A node is a pair of k-mers. It becomes a bucket if it is at least “Accept” times as likely in "
    "related sequences as in unrelated ones.",
    "Otherwise it is pruned if, given one of its k-mers, a related sequence has the other with a "
    "probability below “Prune”.",
    "It is also pruned if a k-mer has reached “Depth” letters. Any other node branches into longer "
    "pairs.",
]


class FindOptions:
    def __init__(self, choices: Choices) -> None:
        self._choices = choices
        self._edited = "accept"  # A problem with the graph is shown under the field last edited.
        self._error_rate = number_field(
            ERROR_RATES,
            partial(setattr, choices, "error_rate"),
            label="Error rate",
            description="The share of an alignment's columns that the model takes to be errors. "
            "If in doubt, guess high.",
            step=0.05,
        )
        self._buckets = Select(
            label="Buckets",
            options={"Exact and inexact": "inexact", "Tuned for speed": "tuned"},
            value=choices.buckets,
            description="Inexact buckets also pair k-mers that differ by an edit. Tuned buckets "
            "are those of the command line: they are faster, and nearly all exact.",
        )
        self._letters = Select(
            label="Letters",
            options={letters: letters for letters in ALPHABETS},
            description="The alphabet. With two letters, the graph is small enough to read.",
        )
        self._fields = {
            name: number_field(
                RANGES[name],
                partial(self._set_threshold, name),
                label=label,
                description=hint,
                step=step,
            )
            for name, (label, hint, step) in _THRESHOLDS.items()
        }
        self._graph = Column(
            self._letters,
            Heading("Thresholds"),
            *self._fields.values(),
            Heading("How a node is judged"),
            Steps(texts=_HOW_A_NODE_IS_JUDGED),
        )
        self._hits = Column(
            self._buckets, Heading("How a read is found"), Steps(texts=_HOW_A_READ_IS_FOUND)
        )
        self.view = Column(Heading("Model"), self._error_rate, self._hits, self._graph)
        self._buckets.on_change(partial(setattr, choices, "buckets"))
        self._letters.on_change(self._set_letters)
        choices.param.watch(lambda *_: self._show_setting(), ["setting", "error_rate"])
        choices.param.watch(lambda _: self._show_problem(), "graph_problem")
        choices.param.watch(lambda _: self._describe_buckets(), "found")
        self._show_setting()

    def show_for(self, view: str) -> None:
        self._hits.visible, self._graph.visible = view == "hits", view == "graph"

    def _set_letters(self, letters: str) -> None:
        self._choices.setting = self._choices.setting._replace(letters=letters)

    def _set_threshold(self, name: str, value: int) -> None:
        self._edited, setting = name, self._choices.setting
        thresholds = replace(setting.thresholds, **{name: value})
        self._choices.setting = setting._replace(thresholds=thresholds)

    def _show_setting(self) -> None:
        letters, thresholds = self._choices.setting
        self._letters.value = letters
        show_number(self._error_rate, self._choices.error_rate)
        for name, field in self._fields.items():
            show_number(field, getattr(thresholds, name))

    def _show_problem(self) -> None:
        self._fields[self._edited].complain(self._choices.graph_problem)

    def _describe_buckets(self) -> None:
        if found := self._choices.found:
            rates = found.index.rates
            self._buckets.helper_text = (
                f"A point on a read's true alignment is {rates.alpha / rates.beta:,.0f} times as "
                "likely to have a collision as a random point."
            )
