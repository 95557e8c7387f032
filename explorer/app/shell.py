"""One visitor's app: the header, the sidebar, and whichever page is open."""

from functools import partial
from importlib import import_module
from typing import Any, ClassVar

import panel as pn
import panel_material_ui as mui
import param
from panel.custom import JSComponent
from panel.util import edit_readonly

from explorer.app.address import VERSION, Address
from explorer.app.components import spawn
from explorer.app.form.component import Form
from explorer.app.page import Page
from explorer.app.sidebar.sequences import Sequences
from explorer.app.store import Store
from explorer.assets import ASSETS, palette
from explorer.bundle import script, styles
from explorer.pairs import DEFAULT_SEARCH, PENDING, example_pair, example_search, examples

# Each is the class NamePage in explorer/name/page.py, imported when it is first opened.
PAGES = {
    "explore": "Step through one search",
    "compare": "Race heuristics and classic algorithms side by side",
    "lessons": "A guided path through the paper",
    "experiments": "Measure the papers' claims",
    "find": "Find where noisy reads belong, then align them",
}
_HEADER = "#232a55"
_SIDEBAR_WIDTH = 272


class Navigation(JSComponent):
    pages = param.List()
    page = param.String()
    address = param.Dict()
    linkable = param.Boolean(True)

    _esm = script("app/js/navigation.js")
    _stylesheets: ClassVar[list[str]] = styles("app/navigation")


class Shell:
    def __init__(self) -> None:
        arguments = pn.state.session_args or {}
        self._address = address = Address(
            {name: values[-1].decode(errors="replace") for name, values in arguments.items()}
        )
        self._store = store = Store(dark=address.choice("theme", ("dark", "default"), "") == "dark")
        self._pages: dict[str, Page] = {}
        self._open: Page | None = None
        generator = self._restore(address)
        self._form, self._sequences = Form(), Sequences(store)
        if generator:
            spawn(partial(self._sequences.generator.start_with, generator))

        self._navigation = Navigation(
            pages=list(map(list, PAGES.items())),
            page=store.page,
            styles={"min-width": "0"},
            margin=0,
            sizing_mode="stretch_width",
        )
        self.page = _frame(self._navigation, store.dark)
        # On a phone the sidebar would cover the picture.
        self._drawer_open = "Mobi" not in (pn.state.headers or {}).get("User-Agent", "")
        self.page.param.update(sidebar=[self._form], sidebar_open=self._drawer_open)
        self._navigation.param.watch(self._choose_page, "page")
        self.page.param.watch(lambda event: setattr(store, "dark", event.new), "dark_theme")
        store.param.watch(lambda _: self._show_page(), "page")
        store.param.watch(lambda _: self._show_address(), "dark")
        self._show_page()
        store.notices = address.notices

    def _restore(self, address: Address) -> dict[str, Any] | None:
        """Set the store as the address says. Return the arguments of a pair still to be made."""
        key = address.choice("example", examples(), None)
        pair = None if key else address.pair()
        generator = None if key or pair else address.generator()
        if not pair and not generator:
            key = key or next(iter(examples()))
        self._store.open(
            example_pair(key) if key else pair or PENDING,
            address.search(example_search(key) if key else DEFAULT_SEARCH),
            step=address.whole("step", 0, 2**53, 0),
            page=address.choice("page", PAGES, "explore"),
        )
        return generator

    def _choose_page(self, event: Any) -> None:
        if event.new in PAGES:
            self._store.page = event.new

    def _show_page(self) -> None:
        name = self._store.page
        if self._open:
            self._open.in_view = False
            self._open.leave()
        if name not in self._pages:
            kind = getattr(import_module(f"explorer.{name}.page"), f"{name.title()}Page")
            self._pages[name] = kind(self._store, Address({}) if self._pages else self._address)
            self._pages[name].param.watch(lambda _: self._show_address(), "link")
        self._open = page = self._pages[name]
        sidebar = [self._sequences.view] * page.uses_pair + page.sidebar
        if self.page.sidebar_width:
            self._drawer_open = self.page.sidebar_open
        self._form.show(*sidebar)
        self.page.param.update(
            main=[page.main],
            sidebar_width=_SIDEBAR_WIDTH if sidebar else 0,
            sidebar_open=self._drawer_open and bool(sidebar),
        )
        page.in_view = True
        page.enter()
        self._show_address()

    def _show_address(self) -> None:
        store, link = self._store, self._open.link if self._open else None
        address = {"v": VERSION, "page": store.page} | (link or {})
        if store.dark:
            address["theme"] = "dark"
        self._navigation.param.update(
            page=store.page,
            address={name: str(value) for name, value in address.items()},
            linkable=link is not None,
        )


def _frame(navigation: Navigation, dark: bool) -> Any:
    def theme(name: str) -> dict[str, Any]:
        colours = palette()[name]
        return {
            "palette": {
                "primary": {"main": colours["accent"]},
                "background": {"default": colours["paper"], "paper": colours["paper"]},
            },
            "shape": {"borderRadius": 8},
            "typography": {"fontSize": 12.5},
        }

    page = mui.Page(
        title="A* explorer",
        site_url="",
        favicon=str(ASSETS / "styles" / "icon.svg"),
        header=[navigation],
        dark_theme=dark,
        sidebar_width=_SIDEBAR_WIDTH,
        sidebar_resizable=False,
        theme_config={"light": theme("light"), "dark": theme("dark")},
        sx={
            "& .MuiToolbar-root": {"minHeight": "48px !important", "margin": "0 !important"},
            "& .header": {"background": _HEADER, "color": "#fff", "boxShadow": "none"},
            "& .header .MuiLinearProgress-root": {"display": "none"},  # pages show their own
            "& .header .MuiToolbar-root > div": {"minWidth": 0},
            "& .title": {
                "display": {"xs": "none", "md": "block"},
                "fontSize": 19,
                "fontWeight": 700,
                "whiteSpace": "nowrap",
            },
        },
    )
    # It follows a flag of the whole server, which would keep it and its runs alive for ever.
    with edit_readonly(page):
        page.busy = False
    return page
