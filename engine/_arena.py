"""Allocating and sorting arrays, in a way that works both in Python and inside a kernel.

Kernels cannot allocate memory, but they can cut arrays out of an *arena*: one block of zeros that
Python has allocated. The functions that set up a search take an arena and use this module, so the
same code can be run by Python or be compiled. In Python the arena is None, and NumPy does the work.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numba import njit, types
from numba.extending import lower_builtin, overload, type_callable
from numpy.typing import DTypeLike, NDArray

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Its first word counts the words that have been handed out after it.
Arena: TypeAlias = NDArray[np.int64] | None
_WORD = 8  # An arena has words of this many bytes, so every array in it is aligned.


def new_arena(size: int) -> Arena:
    """Return an arena of this many bytes. A kernel that needs more raises `MemoryError`."""
    return np.zeros(size // _WORD, np.int64)


def for_kernels(function: _Function) -> _Function:
    """Return a version for kernels of a function that returns a bundle of new arrays.

    Numba copies its code into the caller, since it cannot return a tuple that holds a row.
    """
    return cast(_Function, njit(inline="always")(function))


def empty(size: int, dtype: DTypeLike, arena: Arena) -> NDArray[Any]:
    return np.empty(size, dtype)


def zeros(size: int, dtype: DTypeLike, arena: Arena) -> NDArray[Any]:
    return np.zeros(size, dtype)


def sort(keys: NDArray[np.int64]) -> None:
    keys.sort()


def _type_of_array(size: Any, dtype: Any, arena: Any) -> Any:
    return types.Array(dtype.dtype, 1, "C")


def _cut_from_arena(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Emit the code of `empty` and `zeros`. A compiled function could not return a new array."""
    kind, number = signature.return_type, context.get_value_type(types.int64)
    size = context.cast(builder, values[0], signature.args[0], types.int64)
    arena = context.make_array(signature.args[2])(context, builder, values[2])
    item = context.get_data_type(kind.dtype)
    item_size = number(context.get_abi_sizeof(item))

    start = builder.add(builder.load(arena.data), number(1))
    used = builder.add(start, builder.udiv(builder.mul(size, item_size), number(_WORD)))
    with builder.if_then(builder.icmp_unsigned(">=", used, arena.nitems), likely=False):
        context.call_conv.return_user_exc(builder, MemoryError, ())
    builder.store(used, arena.data)

    array = context.make_array(kind)(context, builder)
    data = builder.bitcast(builder.gep(arena.data, [start]), item.as_pointer())
    context.populate_array(
        array, data=data, shape=[size], strides=[item_size], itemsize=item_size, meminfo=None
    )
    return array._getvalue()


@overload(sort, jit_options={"_nrt": False})  # type: ignore[untyped-decorator]
def _shell_sort(keys: Any) -> Callable[..., None]:
    """Numba's own sort allocates memory. An arena holds few enough keys for Shell's method."""

    def shell_sort(keys: Any) -> None:
        gap = len(keys)
        while gap > 1:
            gap = gap // 3 + 1
            for start in range(gap, len(keys)):
                key, place = keys[start], start
                while place >= gap and keys[place - gap] > key:
                    keys[place] = keys[place - gap]
                    place -= gap
                keys[place] = key

    return shell_sort


for _function in (empty, zeros):
    type_callable(_function)(lambda _: _type_of_array)
    lower_builtin(_function, types.Integer, types.Any, types.Array)(_cut_from_arena)
