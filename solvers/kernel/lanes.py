"""Two operations on many bytes at once, which Numba has no words for. LLVM fits them to any chip.

Neither checks its bounds: the arrays are padded to whole blocks.
"""

from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 32  # bytes in a vector
BLOCK = 3 * LANES  # bytes that `count_down` keeps in registers

_variable: Any = cgutils.alloca_once_value
_VECTOR = ir.VectorType(ir.IntType(8), LANES)


def _vectors(context: Any, builder: Any, kind: Any, array: Any, start: Any) -> list[Any]:
    """Pointers to the vectors of the block that starts here."""
    first = builder.gep(context.make_array(kind)(context, builder, array).data, [start])
    first = builder.bitcast(first, _VECTOR.as_pointer())
    return [builder.gep(first, [start.type(i)]) for i in range(BLOCK // LANES)]


def _count_down(
    typing: Any, counts: Any, block: Any, rows: Any, own: Any, others: Any, number: Any
) -> Any:
    """In one block of `counts`, set the top bit where the row at `own` has a 1, and subtract the
    rows at the first `number` of the `others`.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        target, offset, table, taken, listed, length = values

        def row(start: Any) -> list[Any]:
            pointers = _vectors(context, builder, rows, table, builder.add(start, offset))
            return [builder.load(pointer, align=1) for pointer in pointers]

        homes, totals = _vectors(context, builder, counts, target, offset), []
        for home, ones in zip(homes, row(taken), strict=True):
            marked = builder.or_(
                builder.load(home, align=1), builder.shl(ones, _VECTOR([7] * LANES))
            )
            totals.append(_variable(builder, marked))
        starts = context.make_array(others)(context, builder, listed).data
        with cgutils.for_range(builder, length) as loop:
            start = builder.load(builder.gep(starts, [loop.index]))
            for total, ones in zip(totals, row(start), strict=True):
                builder.store(builder.sub(builder.load(total), ones), total)
        for home, total in zip(homes, totals, strict=True):
            builder.store(builder.load(total), home, align=1)

    return types.void(counts, types.int64, rows, types.int64, others, types.int64), generate


def _equal(typing: Any, counts: Any, start: Any, value: Any) -> Any:
    """Bit i says whether counts[start + i] is this value, for i below LANES."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = builder.load(_vectors(context, builder, counts, *values[:2])[0], align=1)
        one = builder.insert_element(_VECTOR(None), values[2], ir.IntType(32)(0))
        spread = builder.shuffle_vector(one, one, ir.VectorType(ir.IntType(32), LANES)(None))
        bits = builder.bitcast(builder.icmp_unsigned("==", vector, spread), ir.IntType(LANES))
        return builder.zext(bits, ir.IntType(64))

    return types.int64(counts, types.int64, types.uint8), generate


count_down: Any = intrinsic(_count_down)
equal: Any = intrinsic(_equal)
