"""Says for each Arrow type how its values become Python's.

Arrow libraries agree on integers, text and containers. They differ on decimals, on times (some drop
nanoseconds, some need pandas) and on extension types. So a column is read as the plain type that it is
stored as, and the plain values are finished here. Types go by their format strings in Arrow's C data
interface, which are the same whichever library made the data.
"""

import json
import sys
import uuid
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from foliotab.model.values import shortest_float
from foliotab.readers.objects.arrow_times import time_conversion

Finish = Callable[[Any], object]

_LISTS = ("+l", "+L", "+w", "+vl", "+vL")
_TEXTS = ("u", "U", "vu")
_ONLY_PYARROW_READS = ("+vl", "+vL", "+r", "+ud", "+us")  # List views, run-end encoding and unions.
_BRACKETS = {"right": ("(", "]"), "left": ("[", ")"), "both": ("[", "]"), "neither": ("(", ")")}


class Conversion(NamedTuple):
    stored_as: Any  # A nanoarrow schema whose buffers are laid out like those of the type it stands for.
    finish: Finish | None  # For each value that is not null, or None if they are right as they are.


def conversion_of(schema: Any, has_pyarrow: bool) -> Conversion:
    """Of a nanoarrow schema. Raises NotImplementedError for a type that cannot be printed."""
    kind = schema.format.partition(":")[0]
    if kind in _ONLY_PYARROW_READS and not has_pyarrow:
        raise NotImplementedError("its Arrow type needs the package pyarrow")
    if kind in ("+ud", "+us"):
        return Conversion(schema, None)  # A value does not say which member of the union it is.
    metadata = dict((schema.metadata or {}).items())
    # Older nanoarrow would refuse the newer formats if it validated them.
    plain = schema.modify(metadata={}, validate=False)
    if schema.dictionary is not None:
        values = conversion_of(schema.dictionary, has_pyarrow)
        stored_as, finish = plain.modify(dictionary=values.stored_as, validate=False), values.finish
    elif kind.startswith("+"):
        children = [conversion_of(child, has_pyarrow) for child in schema.children]
        stored_as = plain.modify(children=[child.stored_as for child in children], validate=False)
        finish = _finish_container(kind, children)
    elif kind == "d" or kind.startswith("t"):
        stored_format, finish = (_decimal_conversion if kind == "d" else time_conversion)(schema.format)
        stored_as = plain.modify(format=stored_format, validate=False)
    else:
        stored_as, finish = plain, {"e": _finish_float16, "f": _finish_float32}.get(kind)
    if extension := metadata.get(b"ARROW:extension:name"):
        parameters = metadata.get(b"ARROW:extension:metadata", b"")
        finish = _chained(finish, _finish_extension(extension.decode(), parameters, kind))
    return Conversion(stored_as, finish)


def finished(finish: Finish | None, value: object) -> object:
    return value if finish is None or value is None else finish(value)


def _chained(first: Finish | None, second: Finish | None) -> Finish | None:
    if first is None or second is None:
        return first or second
    return lambda value: second(first(value))


def _decimal_conversion(arrow_format: str) -> tuple[str, Finish]:
    """From the bytes, since arro3 cuts off digits beyond the declared precision, which DuckDB does use."""
    _, scale, *width = map(int, arrow_format.removeprefix("d:").split(","))
    bits = width[0] if width else 128

    def finish(stored: bytes) -> Decimal:
        return Decimal(f"{int.from_bytes(stored, sys.byteorder, signed=True)}e{-scale}")

    return f"w:{bits // 8}", finish


def _finish_float16(value: float) -> float:
    return shortest_float(value, "float16")


def _finish_float32(value: float) -> float:
    return shortest_float(value, "float32")


def _finish_container(kind: str, children: list[Conversion]) -> Finish | None:
    if kind == "+m":
        return _finish_map(children[0])
    if not any(child.finish for child in children):
        return None
    if kind == "+r":
        return children[1].finish
    if kind in _LISTS:
        return lambda items: [finished(children[0].finish, item) for item in items]
    finishes = {child.stored_as.name: child.finish for child in children}
    return lambda fields: {name: finished(finishes[name], value) for name, value in fields.items()}


def _finish_map(entries: Conversion) -> Finish:
    """A dict, or a list of pairs if a dict would lose one."""
    names = [child.name for child in entries.stored_as.children]

    def finish(stored_pairs: list[tuple[object, object]]) -> object:
        structs: list[Any] = [
            finished(entries.finish, dict(zip(names, pair, strict=True))) for pair in stored_pairs
        ]
        pairs = [tuple(struct.values()) for struct in structs]
        try:
            mapping = dict(pairs)
        except TypeError:  # The keys are lists or structs.
            return pairs
        return mapping if len(mapping) == len(pairs) else pairs

    return finish


def _finish_extension(name: str, parameters: bytes, stored_kind: str) -> Finish | None:
    if name == "arrow.uuid":
        return lambda value: uuid.UUID(bytes=value)
    if name == "arrow.bool8":
        return bool
    if name == "pandas.period":
        return _finish_period(json.loads(parameters)["freq"])
    if name == "pandas.interval":
        opening, closing = _BRACKETS[json.loads(parameters)["closed"]]
        return lambda ends: f"{opening}{ends['left']}, {ends['right']}{closing}"
    if name == "arrow.fixed_shape_tensor" or stored_kind in _TEXTS:
        return None
    # Its stored numbers or bytes may mean anything, as 648 means January 2024 in a period.
    raise NotImplementedError(f"the Arrow extension type {name!r} is not known")


def _finish_period(frequency: str) -> Finish:
    try:
        import pandas
    except ImportError:
        raise NotImplementedError("periods need the package pandas") from None
    return lambda ordinal: pandas.Period(ordinal=ordinal, freq=frequency)
