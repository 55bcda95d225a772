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


def empty_closures(count: int) -> Ints:
    """An array with a row for each of that many closures."""
    return np.empty((count, _WORDS), dtype=np.int64)


@intrinsic  # type: ignore[untyped-decorator]
def bind(typing: Any, closure: Any, function: Any, first: Any, rest: Any) -> Any:
    """Make `closure` stand for `function(*first, *rest)`. Of `rest`, only the types count."""
    call = function.get_call_type(typing, (*first, *rest), {})

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        if context.get_abi_sizeof(context.get_value_type(first)) > 8 * (_WORDS - 1):
            raise TypingError("these are too many arrays for one closure")
        entry = ir.Function(builder.module, _entry_type(context), builder.module.get_unique_name())
        entry.linkage = "internal"
        body, arguments = ir.IRBuilder(entry.append_basic_block()), []
        for address, part in zip(
            context.call_conv.get_arguments(entry), (first, rest), strict=True
        ):
            pointer = body.bitcast(address, context.get_value_type(part).as_pointer())
            arguments += cgutils.unpack_tuple(body, body.load(pointer), len(part))
        context.get_function(function, call)(body, arguments)
        context.call_conv.return_native_none(body)
        words = context.make_array(closure)(context, builder, values[0]).data
        builder.store(builder.ptrtoint(entry, words.type.pointee), words)
        store = builder.bitcast(cgutils.gep(builder, words, 1), values[2].type.as_pointer())
        builder.store(values[2], store)
        return context.get_dummy_value()

    return types.void(closure, function, first, rest), generate


@intrinsic  # type: ignore[untyped-decorator]
def call_bound(typing: Any, closure: Any, rest: Any) -> Any:
    """Call a closure. `rest` must have the very types with which it was bound."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        words = context.make_array(closure)(context, builder, values[0]).data
        entry = builder.inttoptr(builder.load(words), _entry_type(context).as_pointer())
        parts = cgutils.gep(builder, words, 1), cgutils.alloca_once_value(builder, values[1])
        addresses = [builder.bitcast(part, cgutils.voidptr_t) for part in parts]
        status, _ = context.call_conv.call_function(
            builder, entry, types.void, [types.voidptr] * 2, addresses
        )
        with cgutils.if_unlikely(builder, status.is_error):
            context.call_conv.return_status_propagate(builder, status)
        return context.get_dummy_value()

    return types.void(closure, rest), generate


def _entry_type(context: Any) -> Any:
    return context.call_conv.get_function_type(types.void, [types.voidptr] * 2)
