"""SIMD for Numba: a type `Lanes`, which is a vector of 64-bit words that kernels can compute on.

It compiles to LLVM's vector type, which LLVM maps to whatever registers the processor has, using
several for one vector if necessary. So the same code is correct on every processor. The functions
that kernels call are listed at the end of this file.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, Self, TypeAlias, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

Words: TypeAlias = NDArray[np.uint64]

_WORD, _INDEX = ir.IntType(64), ir.IntType(32)
_INSTRUCTIONS = {
    operator.and_: "and_",
    operator.or_: "or_",
    operator.xor: "xor",
    operator.add: "add",
    operator.lshift: "shl",
    operator.rshift: "lshr",
}


class Lanes(Protocol):
    """A vector of words. Operators work on each lane, and an integer is used in every lane."""

    def __len__(self) -> int: ...
    def __invert__(self) -> Self: ...
    def __and__(self, other: Self | int) -> Self: ...
    def __or__(self, other: Self | int) -> Self: ...
    def __xor__(self, other: Self | int) -> Self: ...
    def __add__(self, other: Self | int) -> Self: ...
    def __lshift__(self, other: Self | int) -> Self: ...
    def __rshift__(self, other: Self | int) -> Self: ...


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self, count: int) -> None:
        self.count = count
        super().__init__(f"Lanes({count})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(_WORD, kind.count))


def _constant(element: Any, values: Any) -> Any:
    return ir.Constant(ir.VectorType(element, len(values)), list(values))


def _in_every_lane(builder: Any, word: Any, count: int) -> Any:
    first = builder.insert_element(_constant(_WORD, [0] * count), word, _INDEX(0))
    return builder.shuffle_vector(first, first, _constant(_INDEX, [0] * count))


def address(context: Any, builder: Any, kind: Any, array: Any, index: Any, count: int) -> Any:
    """Emit a pointer to array[index]. If Numba checks bounds, check `count` items from there."""
    array = context.make_array(kind)(context, builder, array)
    if context.enable_boundscheck:
        for place in (index, builder.add(index, _WORD(count - 1))):
            cgutils.do_boundscheck(context, builder, place, array.nitems)
    return builder.gep(array.data, [index])


def _define(
    function: Any, result: Callable[..., Any], emit: Callable[..., Any], *rest: Any
) -> None:
    """Define an operator or a built-in function for lanes.

    Numba's `overload` would be simpler, but it compiles a separate function for each use.
    """

    def typed(lanes: Any) -> Any:
        return result(lanes) if isinstance(lanes, _LanesType) else None

    def typed_with(lanes: Any, other: Any) -> Any:
        return typed(lanes)

    type_callable(function)(lambda _: typed_with if rest else typed)
    lower_builtin(function, _LanesType, *rest)(
        lambda _, builder, __, values: emit(builder, *values)
    )


def _binary(instruction: str) -> Callable[..., Any]:
    def emit(builder: Any, lanes: Any, other: Any) -> Any:
        if other.type != lanes.type:
            other = _in_every_lane(builder, other, lanes.type.count)
        return getattr(builder, instruction)(lanes, other)

    return emit


for _function, _instruction in _INSTRUCTIONS.items():
    _define(_function, lambda lanes: lanes, _binary(_instruction), types.Any)
_define(operator.invert, lambda lanes: lanes, lambda builder, lanes: builder.not_(lanes))
_define(len, lambda _: types.int64, lambda _, lanes: _WORD(lanes.type.count))


def _zeros(typing_context: object, count: Any) -> Any:
    size = count.literal_value
    return _LanesType(size)(count), lambda *_: _constant(_WORD, [0] * size)


def _load(typing_context: object, like: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: object, values: Any) -> Any:
        start = address(context, builder, array, values[1], values[2], like.count)
        return builder.load(builder.bitcast(start, values[0].type.as_pointer()), align=8)

    return like(like, array, types.int64), generate


def _store(typing_context: object, array: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: object, values: Any) -> Any:
        start = address(context, builder, array, values[0], values[1], lanes.count)
        builder.store(values[2], builder.bitcast(start, values[2].type.as_pointer()), align=8)
        return context.get_dummy_value()

    return types.none(array, types.int64, lanes), generate


def _store_lane(typing_context: object, array: Any, index: Any, lanes: Any, lane: Any) -> Any:
    def generate(context: Any, builder: Any, signature: object, values: Any) -> Any:
        word = builder.extract_element(values[2], values[3])
        builder.store(word, address(context, builder, array, values[0], values[1], 1))
        return context.get_dummy_value()

    return types.none(array, types.int64, lanes, types.int64), generate


def _shift_in(typing_context: object, lanes: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: object, values: Any) -> Any:
        word = builder.load(address(context, builder, array, values[1], values[2], 1))
        order = _constant(_INDEX, range(lanes.count - 1, 2 * lanes.count - 1))
        return builder.shuffle_vector(_in_every_lane(builder, word, lanes.count), values[0], order)

    return lanes(lanes, array, types.int64), generate


def _choose(typing_context: object, first: Any, count: Any, inside: Any, outside: Any) -> Any:
    def generate(context: object, builder: Any, signature: object, values: Any) -> Any:
        start, size = (_in_every_lane(builder, value, inside.count) for value in values[:2])
        places = builder.sub(_constant(_WORD, range(inside.count)), start)
        return builder.select(builder.icmp_unsigned("<", places, size), *values[2:])

    return inside(types.int64, types.int64, inside, outside), generate


# Whether Numba compiles for AVX-512, which has 32 registers of eight lanes. Numba keys its cache by
# the processor's features, so kernels may treat this as a constant.
HAS_WIDE_REGISTERS = "+avx512f" in cpu_target.target_context.codegen().magic_tuple()[2]

# zeros(count) returns `count` lanes of 0. The count must be a constant power of two.
zeros = cast(Callable[[int], Lanes], intrinsic(prefer_literal=True)(_zeros))
# load(like, array, index) reads as many words from `index` on as `like` has lanes.
load = cast(Callable[[Lanes, Words, int], Lanes], intrinsic(_load))
# store(array, index, lanes) writes all the lanes from `index` on.
store = cast(Callable[[Words, int, Lanes], None], intrinsic(_store))
# store_lane(array, index, lanes, lane) writes one lane to array[index].
store_lane = cast(Callable[[Words, int, Lanes, int], None], intrinsic(_store_lane))
# shift_in(lanes, array, index) moves each word to the next lane, and puts array[index] in lane 0.
shift_in = cast(Callable[[Lanes, Words, int], Lanes], intrinsic(_shift_in))
# choose(first, count, inside, outside) takes `count` lanes from `inside`, starting at lane `first`,
# and all other lanes from `outside`.
choose = cast(Callable[[int, int, Lanes, Lanes], Lanes], intrinsic(_choose))
