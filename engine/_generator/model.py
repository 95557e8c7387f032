"""The error models that `generate` offers, and the checks of the arguments that choose one.

They are the models of Groot Koerkamp's proof sketch for linear-time alignment.
"""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from engine._errors import InputError

SUBSTITUTE, INSERT, DELETE = range(3)
ERRORS = ("fixed", "binomial", "bernoulli", "geometric")
ORDERS = ("iterated", "upfront")
PAPERS_MODEL: Mapping[str, Any] = {
    "errors": "fixed",
    "order": "iterated",
    "identity": True,
    "mix": "1:1:1",
}
_MIX = re.compile(r"\s*:\s*".join([r"([0-9]{1,3})"] * 3))


class Model(NamedTuple):
    """An error model. `generate` explains the first three fields."""

    errors: str
    order: str
    identity: bool
    # Each kind of edit is repeated here as often as its weight, so a uniform choice obeys the mix.
    kinds: tuple[int, ...]


def check_model(errors: str, order: str, identity: bool, mix: str) -> Model:
    for name, value, choices in (("errors", errors, ERRORS), ("order", order, ORDERS)):
        if value not in choices:
            raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    if identity not in (True, False):
        raise InputError(f"identity must be True or False, not {identity!r}.")
    kinds = tuple(kind for kind, weight in enumerate(mix_weights(mix)) for _ in range(weight))
    return Model(errors, order, bool(identity), kinds)


def mix_weights(mix: object) -> tuple[int, ...]:
    """Return the weights of substitutions, insertions and deletions, in lowest terms."""
    found = _MIX.fullmatch(mix.strip()) if isinstance(mix, str) else None
    weights = [int(weight) for weight in found.groups()] if found else []
    if not any(weights):
        raise InputError(
            "mix must be the weights of substitutions, insertions and deletions, "
            f"from 0 to 999 and not all 0, such as '2:1:1', not {mix!r}."
        )
    return tuple(weight // math.gcd(*weights) for weight in weights)


def plain_mix(mix: str) -> str:
    """Return a mix in lowest terms and without spaces, so that equal mixes are written alike."""
    return ":".join(map(str, mix_weights(mix)))
