"""The base class of the five pages. The shell uses a page only through this class."""

from typing import Any

import param
from panel.viewable import Viewable

from explorer.app.address import Address
from explorer.app.form.fields import Part
from explorer.app.store import Store
from explorer.pairs import PENDING


class Page(param.Parameterized):
    """One page of the app. The shell creates it when the visitor first opens it.

    The page that the visitor arrives on gets their `address`. Pages that are opened later get an
    empty one.
    """

    # The parameters of an address that restores this page. If the page shows uploaded files, which
    # no address can restore, the parameter `upload` holds their names.
    link = param.Dict()

    uses_pair = False  # Whether the sidebar starts with the controls for the two sequences.

    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(link={})
        self.store = store
        self.main: Viewable
        self.sidebar: list[Part] = []
        self.in_view = False  # The shell sets this before it calls `enter` or `leave`.

    def enter(self) -> None:
        """Start any work that the page needs, now that it has come into view."""

    def leave(self) -> None:
        """Stop any work, because the page has gone out of view."""

    def follow(self, address: Address) -> bool:
        """Respond to Back or Forward, and return whether the page now matches the address.

        If the page does not match, the browser reloads it from the address.
        """
        written = {name: str(value) for name, value in self.link.items()}
        return all(address.parameters.get(name) == value for name, value in written.items())

    def link_with_pair(self, parameters: dict[str, Any]) -> None:
        """Set `link` to these parameters and those of the pair, unless the pair is pending."""
        if self.store.pair is not PENDING:
            self.link = self.store.pair.address() | parameters
