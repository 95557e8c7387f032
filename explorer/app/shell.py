"""One visitor's app: the header, the sidebar, and whichever page is open."""

import asyncio
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any, ClassVar

import panel as pn
import panel_material_ui as mui
import param
from panel.custom import JSComponent
from panel.util import edit_readonly

from engine.files import printable
from explorer.app.address import VERSION, Address
from explorer.app.connection import restore_kept, to_keep, wait_for_slow_visitor
from explorer.app.form.component import Form
from explorer.app.page import Page
from explorer.app.sidebar.sequences import Sequences
from explorer.app.stage import spawn
from explorer.app.store import Store
from explorer.app.worker import visitor_has_left
from explorer.assets import ASSETS, palette
from explorer.bundle import SCREEN, scalable, script, styles
from explorer.pairs import DEFAULT_SEARCH, PENDING, example_pair, example_search, examples

# Each page's name, and its tooltip. The page "name" is the class NamePage in explorer/name/page.py,
# which is imported when the page is first opened.
PAGES = {
    "explore": "Step through one search",
    "compare": "Race heuristics and classic algorithms side by side",
    "lessons": "A guided path through the paper",
    "experiments": "Measure the papers' claims",
    "find": "Find where noisy reads belong, then align them",
}
_HEADER_COLOUR = "#232a55"
_SIDEBAR_WIDTH = 272  # In pixels, before the page is enlarged.
_PAGE_STYLES = {
    "& .MuiToolbar-root": {"minHeight": scalable("48px !important"), "margin": "0 !important"},
    "& .header": {"background": _HEADER_COLOUR, "color": "#fff", "boxShadow": "none"},
    "& .header .MuiLinearProgress-root": {"display": "none"},  # Pages show their own progress.
    "& .header .MuiToolbar-root > div": {"minWidth": 0},
    "& .header .MuiSvgIcon-root": {"fontSize": scalable("21px")},
    "& .title": {
        "display": {"xs": "none", "md": "block"},
        "fontSize": scalable("19px"),
        "fontWeight": 700,
        "whiteSpace": "nowrap",
    },
    "@media (max-width: 599px)": {
        "& .header .MuiToolbar-root": {"padding": "0 2px"},
        "& .header .MuiIconButton-root": {"margin": 0, "padding": "6px"},
    },
}
_NO_HEADINGS = {"h3": "div", "h5": "div"}
_NO_DRAWER = {'& .header [aria-label$=" drawer"]': {"display": "none"}}


class Navigation(JSComponent):
    """The page buttons in the header. Its JavaScript also keeps the browser's URL up to date."""

    pages = param.List()
    page = param.String()
    address = param.Dict()
    linkable = param.Boolean(True)
    wanted = param.String(doc="The key of a stored pair that the browser should send back.")

    _esm = script("app/js/navigation.js")
    _stylesheets: ClassVar[list[str]] = styles("app/navigation")

    def __init__(self, receive: Callable[[dict[str, Any]], object] = id, **params: Any) -> None:
        """`receive` handles each message, and what it returns is sent back unless it is None."""
        super().__init__(**params)
        self._receive = receive

    def _handle_msg(self, message: Any) -> None:
        if (reply := self._receive(message)) is not None:
            self._send_msg(reply)


class Shell:
    def __init__(self) -> None:
        wait_for_slow_visitor()
        arguments = pn.state.session_args or {}
        self._address = address = Address(
            {name: values[-1].decode(errors="replace") for name, values in arguments.items()}
        )
        self._store = store = Store(dark=address.choice("theme", ("dark", "default"), "") == "dark")
        store.first_visit = address.parameters.keys() <= {"v", "page", "theme"}
        usual = "few" if store.first_visit else "all"
        store.all_tools = address.choice("tools", ("few", "all"), usual) == "all"
        self._pages: dict[str, Page] = {}
        self._open_page: Page | None = None
        generator = self._restore(address)
        self._form, self._sequences = Form(), Sequences(store)
        if generator:
            spawn(partial(self._sequences.generator.start_with, generator))

        self._navigation = Navigation(
            self._receive,
            wanted=address.read("kept", str, "") if store.pair is PENDING and not generator else "",
            pages=list(map(list, PAGES.items())),
            page=store.page,
            styles={"min-width": "0"},
            margin=0,
            sizing_mode="stretch_width",
        )
        self.page = _material_page(self._navigation, store.dark)
        self._sidebar_width = _SIDEBAR_WIDTH
        # On a phone the sidebar would cover the picture. Guess from the user agent until the
        # browser reports its width.
        self._drawer_open = "Mobi" not in (pn.state.headers or {}).get("User-Agent", "")
        self.page.param.update(sidebar=[self._form], sidebar_open=self._drawer_open)
        self._navigation.param.watch(self._choose_page, "page")
        self.page.param.watch(lambda event: setattr(store, "dark", event.new), "dark_theme")
        store.param.watch(lambda _: self._show_page(), "page")
        store.param.watch(lambda _: self._show_address(), "dark")
        self._show_page()
        store.notices = address.notices

    def _restore(self, address: Address) -> dict[str, Any] | None:
        """Fill the store from the address.

        If the address asks for a generated pair, return the generator's arguments. The pair is made
        later, so that the page does not wait for it.
        """
        key = address.choice("example", examples(), None)
        pair = None if key else address.pair()
        generator = None if key or pair else address.generator()
        if "upload" in address:
            name = printable(address.read("upload", str, "")[:170])
            address.notices.append(
                f"A reload does not keep what was uploaded ({name}): upload it again."
            )
        if not pair and not generator and "kept" not in address:
            key = key or next(iter(examples()))
        self._store.open(
            example_pair(key) if key else pair or PENDING,
            address.search(example_search(key) if key else DEFAULT_SEARCH),
            step=address.whole("step", 0, 2**53, 0),
            page=address.choice("page", PAGES, "explore"),
        )
        return generator

    def _receive(self, message: dict[str, Any]) -> dict[str, Any] | None:
        """Act on a message from `Navigation`, and return the reply, if there is one."""
        match message["type"]:
            case "confirm":
                return {"confirmed": True}
            case "keep":
                return {"pair": to_keep(self._store.pair)}
            case "restore":
                spawn(partial(restore_kept, self._store, message["pair"]))
            case "resume":
                self._resume(message["waiting"])
            case "screen":
                spawn(partial(self._fit_screen, float(message["unit"]), bool(message["narrow"])))
            case "go" | "return":
                address = Address({name: str(value) for name, value in message["address"].items()})
                self._store.page = address.choice("page", PAGES, "explore")
                # The store may no longer hold the earlier pair or options. The address does, so a
                # reload restores whatever the page cannot.
                return {"reload": not self._pages[self._store.page].follow(address)}
        return None

    async def _fit_screen(self, unit: float, narrow: bool) -> None:
        self._store.param.update(unit=unit, narrow=narrow)
        self._sidebar_width = round(_SIDEBAR_WIDTH * unit)
        if narrow:
            self._drawer_open = self.page.sidebar_open = False
        if self.page.sidebar_width:
            self.page.sidebar_width = self._sidebar_width

    def _resume(self, changes: list[dict[str, Any]]) -> None:
        """Apply the changes that were made while disconnected, once the pair has been restored."""
        store = self._store

        async def repeat() -> None:
            while store.pair is PENDING and not visitor_has_left():
                await asyncio.sleep(0.05)
            if failed := [
                str(change["label"])[:40] for change in changes if not self._form.repeat(change)
            ]:
                names = ", ".join(dict.fromkeys(failed))
                store.notices = [
                    *store.notices,
                    f"The connection dropped before these changes arrived. Repeat them: {names}.",
                ]

        spawn(repeat)

    def _choose_page(self, event: Any) -> None:
        if event.new in PAGES:
            self._store.page = event.new

    def _show_page(self) -> None:
        name = self._store.page
        if self._open_page:
            self._open_page.in_view = False
            self._open_page.leave()
        if name not in self._pages:
            kind = getattr(import_module(f"explorer.{name}.page"), f"{name.title()}Page")
            self._pages[name] = kind(self._store, Address({}) if self._pages else self._address)
            self._pages[name].param.watch(lambda _: self._show_address(), "link")
        self._open_page = page = self._pages[name]
        sidebar = [self._sequences.view, *page.sidebar] if page.uses_pair else page.sidebar
        if self.page.sidebar_width:
            self._drawer_open = self.page.sidebar_open
        self._form.show(*sidebar)
        self.page.param.update(
            main=[page.main],
            sx=_PAGE_STYLES if sidebar else _PAGE_STYLES | _NO_DRAWER,
            sidebar_width=self._sidebar_width if sidebar else 0,
            sidebar_open=self._drawer_open and bool(sidebar),
        )
        page.in_view = True
        page.enter()
        self._show_address()

    def _show_address(self) -> None:
        store, link = self._store, self._open_page.link if self._open_page else {}
        if not link:  # The pair is still pending, so keep the address that asks for it.
            link = dict(self._address.parameters)
        address = {"v": VERSION, "page": store.page} | link
        if store.dark:
            address["theme"] = "dark"
        if store.detours:
            # js/address.js starts a new history entry whenever this count rises. The count is not
            # written into the URL.
            address["detours"] = store.detours
        self._navigation.param.update(
            page=store.page,
            address={name: str(value) for name, value in address.items()},
            linkable=not link.keys() & {"kept", "upload"},
        )


def _material_page(navigation: Navigation, dark: bool) -> Any:
    def theme(name: str) -> dict[str, Any]:
        colours = palette()[name]
        return {
            "palette": {
                "primary": {"main": colours["accent"]},
                "background": {"default": colours["paper"], "paper": colours["paper"]},
            },
            "shape": {"borderRadius": 8},
            "typography": {"fontSize": 12.5},
            # Material would mark up the app's name and some spacers as headings, which a screen
            # reader would then announce before the page's own h1.
            "components": {"MuiTypography": {"defaultProps": {"variantMapping": _NO_HEADINGS}}},
        }

    page = mui.Page(
        title="A* explorer",
        site_url="",
        favicon=str(ASSETS / "styles" / "icon.svg"),
        meta_apple_touch_icon=str(ASSETS / "styles" / "icon.svg"),
        header=[navigation],
        dark_theme=dark,
        sidebar_width=_SIDEBAR_WIDTH,
        sidebar_resizable=False,
        theme_config={"light": theme("light"), "dark": theme("dark")},
        sx=_PAGE_STYLES,
    )
    page.config.raw_css = [SCREEN]
    # Material binds `busy` to a global object of Panel's. That reference would keep this visitor's
    # runs in memory after they leave, so the binding is replaced by a constant.
    with edit_readonly(page):
        page.busy = False
    return page
