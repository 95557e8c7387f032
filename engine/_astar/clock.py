"""A clock that a kernel can read, to tell the time spent on pruning from the rest."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic


def _define(typing_context: object) -> Any:
    def generate(context: object, builder: Any, signature: object, arguments: object) -> Any:
        kind = ir.FunctionType(ir.IntType(64), [])
        return builder.call(
            get_or_insert_function(builder.module, kind, "llvm.readcyclecounter"), []
        )

    return types.int64(), generate


# The processor's counter. Its rate is unknown, so only ratios of its readings mean anything.
ticks = cast(Callable[[], int], intrinsic(_define))
