"""The exceptions that a caller is expected to handle."""


class InputError(ValueError):
    """A sequence, a file or an option cannot be used. The message says which one, and why.

    Example:
        >>> import engine
        >>> try:
        ...     engine.align("ACGT", "ACGT", r=3)
        ... except engine.InputError as error:
        ...     print(error)
        r must be 1 or 2, not 3.
    """


class LimitError(RuntimeError):
    """The work would exceed one of the `Limits`. The message names it, and says how to raise it.

    Attributes:
        limit: The name of the field of `Limits` that was too low, such as "length". It is None if
            the work stopped for a reason that no higher limit would remove.
        reason: The message without the advice on raising the limit.

    Example:
        >>> import engine
        >>> try:
        ...     engine.align("GATTACA", "GATT", limits=engine.Limits(length=5))
        ... except engine.LimitError as error:
        ...     print(error)
        ...     print(error.limit, "-", error.reason)
        More than 5 letters in a sequence: raise this limit ...
        length - More than 5 letters in a sequence.
    """

    def __init__(self, reason: object = "", limit: str | None = None) -> None:
        self.reason, self.limit = str(reason), limit
        if limit is not None:
            remedy = f"raise this limit with --max-{limit} (in Python, Limits({limit}=...))"
            reason = f"{self.reason.removesuffix('.')}: {remedy}."
        super().__init__(reason)


class Cancelled(Exception):
    """The event that was passed as `cancel` was set before the work ended.

    Example:
        >>> import engine, threading
        >>> cancel = threading.Event()
        >>> cancel.set()  # Usually another thread does this, while `align` runs.
        >>> try:
        ...     engine.align("GATTACA", "GATT", cancel=cancel)
        ... except engine.Cancelled:
        ...     print("Stopped early.")
        Stopped early.
    """


def labelled(label: object, error: InputError | LimitError) -> InputError | LimitError:
    """Return a copy of the error with a label, such as a file's name, before its message.

    The copy is of the base class, because a subclass might add its own prefix a second time.
    """
    if isinstance(error, LimitError):
        return LimitError(f"{label}: {error.reason}", error.limit)
    return InputError(f"{label}: {error}")
