"""The sidebar's search options, with one field for each entry of `engine.options.OPTIONS`."""

from dataclasses import replace
from functools import partial

from engine import InputError
from engine.options import FUNCTION, HEURISTICS, METHODS, OPTIONS, Option, Request, check_heuristic
from engine.running import FormulaError
from explorer.app.form.fields import (
    Column,
    Field,
    Formula,
    Heading,
    Part,
    Row,
    Select,
    Slider,
    Switch,
)
from explorer.app.sidebar.costs import CostsChoice
from explorer.app.store import Search
from explorer.notices import why_only_unit_costs

_SLIDER_END = 20  # The slider for k ends here, unless k is already greater.
_OWN_FORMULA = "Your own formula"
_EXAMPLE_FORMULAS = ["max(gap, sh)", "2 * csh", "true", "true * (i % 2)"]
_FORMULA_HELP = "Use i, j, n, m, gap, sh, csh, gcsh, true, min, max, abs, without and + - * / // %."
_BUILT_IN = (
    "This is a built-in heuristic, so it is not checked for overestimates. "
    "To check it, write 1 * {}."
)


class SearchOptions:
    def __init__(self, store: Search, top: Part | None = None) -> None:
        self._store = store
        self._fields = {name: _field(option) for name, option in OPTIONS.items() if name != "costs"}
        self._costs = CostsChoice(lambda costs: store.set_options(costs=costs))
        self._automatic = Switch(
            label="Choose k and r for me",
            description="The app chooses them from the pair's length and estimated divergence.",
        )
        self._formula = Formula(
            label="Formula",
            description="h at the state (i, j). It is rounded down, and never below 0.",
            value=_EXAMPLE_FORMULAS[0],
            examples=_EXAMPLE_FORMULAS,
            helper_text=_FORMULA_HELP,
        )
        self._typed: str | None = None  # The last valid text that was typed as a formula.
        self._formula.on_change(self._on_formula_typed)
        unplaced = dict(self._fields)
        place = unplaced.pop
        self.view = Column(
            Heading("Search") if top is None else top,
            self._costs.view,
            place("method"),
            place("heuristic"),
            self._formula,
            Row(place("prune"), place("r")),
            place("k"),
            self._automatic,
            *unplaced.values(),
        )
        for name, field in self._fields.items():
            field.on_change(partial(self._set, name))
        self._automatic.on_change(self._set_automatic)
        store.param.watch(lambda *_: self._show(), [*OPTIONS, "chosen"])
        self._show()

    def show_all(self, shown: bool) -> None:
        """Show or hide the advanced options. A method or costs that are set stay visible."""
        for part in (self._fields["r"], self._automatic):
            part.visible = shown
        for name, part in (("method", self._fields["method"]), ("costs", self._costs.view)):
            part.visible = shown or getattr(self._store, name) != OPTIONS[name].default

    def _set(self, name: str, value: object) -> None:
        """Store a changed option. r may not exceed k, so changing one may move the other too."""
        if name == "heuristic":
            self._typed = None
        if value == _OWN_FORMULA:
            self._formula.visible = True
            self._on_formula_typed(self._formula.value)
            return
        k, r = self._fields["k"].value, self._fields["r"].value
        together = {"k": {"r": min(k, r)}, "r": {"k": max(k, r)}}.get(name, {})
        # A formula may be left over from unit costs, under a method that ignores it.
        request = Request(**self._store.search)
        if name == "method" and request.affine and request.heuristic not in HEURISTICS:
            together["heuristic"] = OPTIONS["heuristic"].default
        self._store.set_options(**{name: value}, **together)

    def _on_formula_typed(self, text: str) -> None:
        """Use a valid formula, or mark its mistake. The last valid one stays in use meanwhile."""
        try:
            check_heuristic(text.strip().lower())
        except InputError as error:
            mistake = error.__cause__
            assert isinstance(mistake, FormulaError)
            text, start, end = text.strip()[:210], mistake.start, mistake.end
            self._formula.mistake = [text[:start], text[start:end], text[end:]]
            self._formula.complain(mistake.reason[0].upper() + mistake.reason[1:])
            return
        self._typed = text.strip().lower()
        advice = _BUILT_IN.format(self._typed) if self._typed in HEURISTICS else _FORMULA_HELP
        self._formula.param.update(mistake=[], error_state=False, helper_text=advice)
        self._store.set_options(heuristic=self._typed)

    def _set_automatic(self, automatic: bool) -> None:
        k, r = (None, None) if automatic else self._store.chosen
        self._store.set_options(k=k, r=r)

    def _show(self) -> None:
        store, request = self._store, Request(**self._store.search)
        values = store.search | {"k": store.k or store.chosen[0], "r": store.r or store.chosen[1]}
        self._fields["k"].end = max(_SLIDER_END, values["k"])
        # Someone who types "gap + 1" passes through "gap", which is a built-in heuristic. The
        # formula field must not vanish at that moment.
        own = store.heuristic not in HEURISTICS or (
            store.heuristic == self._typed and not request.affine
        )
        self._formula.visible = own and request.uses("heuristic")
        if own and store.heuristic not in (self._typed, FUNCTION):
            self._typed = self._formula.value = store.heuristic
            self._formula.param.update(mistake=[], error_state=False, helper_text=_FORMULA_HELP)
        if own:
            values["heuristic"] = _OWN_FORMULA
        formula = {_OWN_FORMULA: _OWN_FORMULA} if own or not request.affine else {}
        self._fields["heuristic"].options = formula | OPTIONS["heuristic"].menu()
        self._fields["method"].options = _method_menu(request.affine)
        # While the formula field is open, any keystroke may make the heuristic a formula.
        typing = replace(request, heuristic=FUNCTION) if own else request
        self._costs.show(store.costs, why_only_unit_costs(typing))
        for name, field in self._fields.items():
            field.param.update(value=values[name], disabled=not request.uses(name))
        self._automatic.param.update(value=store.k is None, disabled=not request.uses("k"))


def _method_menu(affine: bool) -> dict[str, str]:
    """Return the methods that work at the costs in use, by their texts in the menu."""
    if not affine:
        return OPTIONS["method"].menu()
    menu = {}
    for text, name in OPTIONS["method"].menu().items():
        method = METHODS[name]
        if method.affine_tries:
            menu[f"{method.label}, {METHODS[method.affine_tries[-1]].label} if it gives up"] = name
        elif "costs" in method.options:
            menu[text] = name
    return menu


def _field(option: Option) -> Field:
    words = {"label": option.label, "description": option.help}
    if option.kind is bool:
        return Switch(**words)
    return Select(options=option.menu(), **words) if option.menu() else Slider(**words)
