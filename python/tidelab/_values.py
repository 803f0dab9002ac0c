"""Values as they travel, led by the shape that their declaration gives them. The other end is bridge/values.ts."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping
from typing import Any

import astropy.units as u
import numpy as np

from . import _engine, _functions, _hosts, _objects
from ._errors import EngineError
from ._names import API, Shape, library_key, library_name, python_key, python_name
from ._tables import LARGEST_EXACT, is_table, pack_table, unpack_table
from ._units import in_unit, is_sky, sky_of, with_unit

TAG = "$tidelab"
#: Of data that no declaration describes, but whose keys are the library's.
DATA: Shape = {"data": True}
#: The engine takes a table under one of these names to be in its own units, whatever the columns say.
PARTICLES = ("particles", "source", "subject")


def _unit_of(shape: Shape, name: str) -> str | None:
    while "item" in shape and "number" not in shape:
        shape = shape["item"]
    is_loose = shape.get("isLoose") or shape.get("data")
    return shape.get("unit") or (API["units"].get(name.split(".")[-1]) if is_loose else None)


class Packer:
    """The arguments of one call."""

    #: Whether a table's column names, and the keys of a dict that may have any, stay as they are.
    is_verbatim = has_labels = False
    converts_columns = True
    #: Whether an array may stand for one number or vector, so that the call is made for each.
    takes_arrays = False

    def __init__(self, caller: str) -> None:
        self.caller = caller
        self.engine = _engine.running()
        self.value: Any = None
        self.parts: list[bytes] = []
        self.grid: tuple[int, ...] | None = None
        # An object that was made for this call must outlive it.
        self._kept: list[_objects.Remote] = []

    @property
    def rows(self) -> int | None:
        return None if self.grid is None else math.prod(self.grid)

    def binary(self, tag: str, data: bytes, **more: Any) -> dict[str, Any]:
        self.parts.append(data)
        return {TAG: tag, "part": len(self.parts) - 1, **more}

    def pack(self, value: Any, shape: Shape, name: str = "") -> Any:
        what = f"{self.caller}: {python_name(name)}"
        if "Potential" in shape.get("classes", ()) and _hosts.is_foreign(value):
            value = _hosts.as_host(value)
        if isinstance(value, _objects.Remote):
            if value._engine.ending:
                raise EngineError(value._engine.ending)
            self._kept.append(value)
            return {TAG: "object", "id": value._id}
        if isinstance(value, _objects.ChartSpec):
            shape = {}
        elif isinstance(value, _objects.Record):
            # A result goes back with all that it has, even where less is asked for.
            own = vars(value).get("_shape", DATA)
            shape = own | shape | {"fields": own.get("fields", {}) | shape.get("fields", {})}
        if self._is_table(value, shape):
            heading, data = pack_table(
                value, is_verbatim=self.is_verbatim, converts=self.converts_columns, is_strict=name in PARTICLES
            )
            return self.binary("table", data, heading=self.pack(heading, {}))
        if is_sky(value):
            if "ra" not in shape.get("fields", ()):
                raise TypeError(f"{what} cannot be a SkyCoord. from_sky(coordinates) gives its position and velocity.")
            value = {key: part for key, part in sky_of(value).items() if library_name(key) in shape["fields"]}
        if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
            raise ValueError(f"{what} has a masked value. Fill it in, or leave it out.")
        if isinstance(value, u.UnitBase):
            value = str(value)
        if getattr(value, "unit", None) is not None and isinstance(value, np.ndarray):
            value = in_unit(u.Quantity(value, subok=True), _unit_of(shape, name), what)
        if isinstance(value, Mapping):
            return self._pack_mapping(value, shape)
        if isinstance(value, str | os.PathLike):
            text = os.fspath(value)
            if library_name(text) in shape.get("words", ()) or (shape.get("data") and name in ("kind", "host")):
                return library_name(text)
            return library_key(text) if shape.get("isName") and not self.is_verbatim else text
        if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, Iterable):
            return self._pack_list(value, shape, name)
        if value is None:
            return {TAG: "missing"} if shape else None
        if isinstance(value, float) and not math.isfinite(value):
            return {TAG: "number", "text": str(value).replace("inf", "Infinity")}
        if isinstance(value, bool | int | float):
            return value
        if callable(value) and "params" in shape:
            return {TAG: "function", **_functions.Function(value, shape, what, self).description}
        raise TypeError(f"{what} cannot be a {type(value).__name__}.")

    @staticmethod
    def _is_table(value: Any, shape: Shape) -> bool:
        if "table" not in shape or is_table(value) or is_sky(value):
            return is_table(value) or ("table" in shape and is_sky(value))
        is_only_table = not {"fields", "entry", "item"} & shape.keys()
        return (is_only_table and isinstance(value, Mapping)) or bool(
            getattr(getattr(value, "dtype", None), "names", None)
        )

    def _pack_mapping(self, value: Mapping[Any, Any], shape: Shape) -> dict[str, Any]:
        packed = {}
        fields = shape.get("fields", {})
        for given, item in value.items():
            key = str(given)
            if library_name(key) in fields:
                key, inner = library_name(key), fields[library_name(key)]
            elif "entry" in shape:
                key, inner = key if self.has_labels else library_key(key), shape["entry"]
            elif fields or shape.get("data"):
                key, inner = library_key(key), DATA
            else:
                inner = {}
            # None stands for the default.
            if item is not None or not inner:
                packed[key] = self.pack(item, inner, key)
        return packed

    def _pack_list(self, value: Iterable[Any], shape: Shape, name: str) -> Any:
        if shape.get("isTyped") and isinstance(value, np.ndarray):
            return self.binary("array", value.astype(float).tobytes())
        is_vector = "number" in shape.get("item", {}) and "fields" not in shape and name in ("position", "offset")
        is_number = "number" in shape and "item" not in shape
        item = shape.get("item", shape if is_number or shape.get("data") else {})
        if isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and np.isfinite(value).all():
            items: Any = np.asarray(value, dtype=float)
        else:
            items = [
                self.pack(each, item | {"item": item} if is_vector and np.iterable(each) else item, name)
                for each in value
            ]
        if self.takes_arrays and (is_number or (is_vector and np.ndim(items) > 1)):
            try:
                array = np.asarray(items, dtype=float)
            except (TypeError, ValueError):
                raise ValueError(f"{self.caller}: {python_name(name)} must hold only finite numbers.") from None
            grid = array.shape[:-1] if is_vector else array.shape
            if (is_vector and array.shape[-1] != 3) or self.grid not in (None, grid):
                raise ValueError(
                    f"{self.caller}: arrays must have one shape, and positions the shape (n, 3), "
                    f"but {python_name(name)} has {array.shape}."
                )
            self.grid = grid
            return self.binary("each", array.tobytes(), isVector=is_vector)
        return items.tolist() if isinstance(items, np.ndarray) else items


class Unpacker:
    """The values of one message."""

    def __init__(self, engine: _engine.Engine, parts: list[bytearray]) -> None:
        self.engine, self.parts = engine, parts

    def result(self, value: Any, shape: Shape, grid: tuple[int, ...] | None) -> Any:
        if grid is None:
            return self.unpack(value, shape)
        numbers = np.array(self.unpack(value, {}), dtype=float)
        return with_unit(numbers.reshape(grid + numbers.shape[1:]), shape.get("item", shape).get("unit"))

    def unpack(self, value: Any, shape: Shape) -> Any:
        item = shape.get("item", {})
        if isinstance(value, list):
            if "number" in item:
                return with_unit(np.array(self.unpack(value, {}), dtype=float), item.get("unit"))
            return [self.unpack(each, item or (DATA if shape.get("data") else {})) for each in value]
        if not isinstance(value, dict):
            if type(value) is int and abs(value) > LARGEST_EXACT:
                # JSON writes 2e19 as a whole number, which NumPy would take for an object.
                value = float(value)
            return with_unit(value, shape.get("unit")) if type(value) in (int, float) else value
        match value.get(TAG):
            case "number":
                return with_unit(float(value["text"]), shape.get("unit"))
            case "integer":
                return int(value["text"])
            case "array" if "bytes" in shape:
                return bytes(self.parts[value["part"]])
            case "array":
                kind = value["type"].removeprefix("Big").removesuffix("Array").lower()
                return with_unit(np.frombuffer(self.parts[value["part"]], kind), item.get("unit"))
            case "table":
                return unpack_table(self.unpack(value["heading"], {}), self.parts[value["part"]])
            case "object":
                return self._remote(value["id"], value["classes"], shape)
        if not {"fields", "entry", "data"} & shape.keys():
            plain = {key: self.unpack(each, {}) for key, each in value.items()}
            return _objects.ChartSpec(plain) if "chart" in shape else plain
        return self._record(value, shape)

    def _record(self, value: dict[str, Any], shape: Shape) -> Any:
        record = _objects.CLASSES.get(shape.get("record", ""), _objects.Record)()
        record._shape, fields = shape, shape.get("fields", {})
        for key, each in value.items():
            name = python_name(key) if key in fields else python_key(key)
            record[name] = self.unpack(each, fields.get(key) or shape.get("entry") or DATA)
        # A map's pixels come row by row.
        sides = (record.get("rows", record.get("pixels")), record.get("columns", record.get("pixels")))
        if all(isinstance(side, int) for side in sides):
            for key in (key for key, field in fields.items() if field.get("isTyped") and key in value):
                if record[python_name(key)].size == math.prod(sides) > 1:
                    record[python_name(key)] = record[python_name(key)].reshape(sides)
        return record

    def _remote(self, number: int, classes: list[str], shape: Shape) -> Any:
        remote = self.engine.objects.get(number)
        if remote is not None:
            self.engine.process.send({"kind": "release", "id": number})
            return remote
        other = _objects.RemoteFunction if "Function" in classes else _objects.Remote
        remote = object.__new__(next((_objects.CLASSES[name] for name in classes if name in _objects.CLASSES), other))
        remote._engine, remote._id, remote._shape = self.engine, number, shape
        self.engine.objects[number] = remote
        return remote
