"""Closures for compiled code: a function and its first arguments, kept in a row of an array.

Numba compiles a call only to a function whose types it knows, so a loop over several customer rules
would have to be compiled again for each mix of them. With closures, each is compiled once, apart.
A closure does not keep its arrays alive: whoever binds them must, until the last call.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic

from .arrays import Ints

_WORDS = 520  # the function's address, and room for the descriptors of some seventy arrays
_ADDRESSES = [types.voidptr] * 3


def empty_cells(count: int) -> Ints:
    """An array with that many rows, each of which can hold a closure or a value."""
    return np.empty((count, _WORDS), dtype=np.int64)


@intrinsic  # type: ignore[untyped-decorator]
def store(typing: Any, cell: Any, value: Any) -> Any:
    """Put a value in a cell, so that many calls can share it without copying it."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        _store(
            context, builder, context.make_array(cell)(context, builder, values[0]).data, values[1]
        )
        return context.get_dummy_value()

    return types.void(cell, value), generate


@intrinsic  # type: ignore[untyped-decorator]
def bind(typing: Any, cell: Any, function: Any, first: Any, stored: Any, rest: Any) -> Any:
    """Make a cell stand for `function(*first, stored, *rest)`. The last two give only types."""
    call = function.get_call_type(typing, (*first, stored, *rest), {})

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        entry = ir.Function(builder.module, _entry_type(context), builder.module.get_unique_name())
        entry.linkage = "internal"
        body, addresses = (
            ir.IRBuilder(entry.append_basic_block()),
            context.call_conv.get_arguments(entry),
        )
        head, middle, tail = (
            body.load(body.bitcast(address, value.type.as_pointer()))
            for address, value in zip(addresses, values[2:], strict=True)
        )
        arguments = [
            *cgutils.unpack_tuple(body, head, len(first)),
            middle,
            *cgutils.unpack_tuple(body, tail, len(rest)),
        ]
        context.get_function(function, call)(body, arguments)
        context.call_conv.return_native_none(body)
        words = context.make_array(cell)(context, builder, values[0]).data
        builder.store(builder.ptrtoint(entry, words.type.pointee), words)
        _store(context, builder, cgutils.gep(builder, words, 1), values[2])
        return context.get_dummy_value()

    return types.void(cell, function, first, stored, rest), generate


@intrinsic  # type: ignore[untyped-decorator]
def call_bound(typing: Any, closure: Any, cell: Any, rest: Any) -> Any:
    """Call a closure with the value in a cell, and `rest`. Both must have the types of `bind`."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        words = context.make_array(closure)(context, builder, values[0]).data
        entry = builder.inttoptr(builder.load(words), _entry_type(context).as_pointer())
        parts = (
            cgutils.gep(builder, words, 1),
            context.make_array(cell)(context, builder, values[1]).data,
            cgutils.alloca_once_value(builder, values[2]),
        )
        addresses = [builder.bitcast(part, cgutils.voidptr_t) for part in parts]
        status, _ = context.call_conv.call_function(
            builder, entry, types.void, _ADDRESSES, addresses
        )
        with cgutils.if_unlikely(builder, status.is_error):
            context.call_conv.return_status_propagate(builder, status)
        return context.get_dummy_value()

    return types.void(closure, cell, rest), generate


def _store(context: Any, builder: Any, words: Any, value: Any) -> None:
    if context.get_abi_sizeof(value.type) > 8 * (_WORDS - 1):
        raise TypingError("these are too many arrays for one closure")
    builder.store(value, builder.bitcast(words, value.type.as_pointer()))


def _entry_type(context: Any) -> Any:
    return context.call_conv.get_function_type(types.void, _ADDRESSES)
