"""The failures a caller is expected to handle."""


class InputError(ValueError):
    """A sequence, file or option cannot be used. The message says which and why."""


class LimitError(RuntimeError):
    """The work would pass one of the `Limits`. The message names it and how to raise it."""


class Cancelled(Exception):
    """The caller's `cancel` flag was set before the work ended."""
