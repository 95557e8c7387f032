"""The sidebar's choice of costs: a menu, and three number fields for costs of one's own."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine import Costs
from engine.options import COST_BOUNDS, COSTS, OPTIONS
from explorer.app.form.checked_fields import number_field, show_number
from explorer.app.form.fields import Column, Row, Select

_OWN_COSTS = "Your own"
_NUMBERS = {
    "mismatch": ("Mismatch", "What a substitution costs."),
    "gap_open": ("Gap open", "What each gap costs once, however long it is."),
    "gap_extend": ("Per letter", "What each letter of a gap costs, the first one too."),
}
_ONLY_AT_UNIT_COSTS = " Band doubling, A*PA2 and formulas are offered only at unit costs."


class CostsChoice:
    """The fields for the costs. `changed` is called with the visitor's new costs, if valid."""

    def __init__(self, changed: Callable[[Costs], object]) -> None:
        option = OPTIONS["costs"]
        self._changed, self._costs = changed, option.default
        # The costs that were last set as one's own. Someone who types numbers may pass through
        # costs that have a name, and the number fields must not vanish at that moment.
        self._own: Costs | None = None
        self._menu = Select(
            label=option.label,
            description=option.help + _ONLY_AT_UNIT_COSTS,
            options=option.menu() | {_OWN_COSTS: _OWN_COSTS},
        )
        self._menu.on_change(self._choose)
        self._numbers = {
            name: number_field(
                COST_BOUNDS[name], partial(self._set, name), step=1, label=label, description=hint
            )
            for name, (label, hint) in _NUMBERS.items()
        }
        self._row = Row(*self._numbers.values())
        self.view = Column(self._menu, self._row)

    def show(self, costs: Costs, refusal: str) -> None:
        """Show the costs in use. A `refusal` says why they cannot be changed at present."""
        self._costs = costs
        is_own = (costs not in COSTS or costs == self._own) and not refusal
        self._own, self._row.visible = costs if is_own else None, is_own
        value = _OWN_COSTS if is_own else costs
        self._menu.param.update(value=value, disabled=bool(refusal), helper_text=refusal)
        for name, field in self._numbers.items():
            show_number(field, getattr(costs, name))

    def _choose(self, entry: Costs | str) -> None:
        costs = entry if isinstance(entry, Costs) else self._costs
        self._own = costs if entry == _OWN_COSTS else None
        self.show(costs, "")
        self._changed(costs)

    def _set(self, name: str, number: int) -> None:
        self._own = replace(self._costs, **{name: number})
        self._changed(self._own)
