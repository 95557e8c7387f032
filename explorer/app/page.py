"""What the shell needs from a page."""

from typing import Any

import param
from panel.viewable import Viewable

from explorer.app.address import Address
from explorer.app.form.fields import Part
from explorer.app.store import Store
from explorer.pairs import PENDING


class Page(param.Parameterized):
    """A page is made when it is first opened. `address` is the one that the visitor came with."""

    link = param.Dict(doc="The parameters that restore it. `upload` names files that none can.")

    uses_pair = False  # whether the sidebar starts with the choice of sequences

    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(link={})
        self.store = store
        self.main: Viewable
        self.sidebar: list[Part] = []
        self.in_view = False  # set by the shell, before `enter` and `leave`

    def enter(self) -> None:
        """The page has come into view."""

    def leave(self) -> None:
        """It has gone out of view, or the visitor has left: stop any work."""

    def follow(self, address: Address) -> bool:
        """Back or Forward has led here. Return whether the page now shows what the address says."""
        written = {name: str(value) for name, value in self.link.items()}
        return all(address.parameters.get(name) == value for name, value in written.items())

    def link_with_pair(self, parameters: dict[str, Any]) -> None:
        if self.store.pair is not PENDING:
            self.link = self.store.pair.address() | parameters
