"""Tables to and from Arrow."""

from collections.abc import Mapping
from typing import Any

import astropy.units as u
import numpy as np

from ._names import API, library_key, python_key, python_name
from ._units import in_unit, is_one_of, is_sky, sky_of, unit_named

#: In a table's `meta`: the key to what the engine knows of the file that the table came from.
ORIGIN = "tidelab_origin"
#: In a column's `meta`: its cells name parameters as Python spells them, and are spelled back for the engine.
NAMING = "tidelab_names"
LARGEST_EXACT = 2**53


def is_table(value: Any) -> bool:
    return is_one_of(value, "Table", "DataFrame")


def _columns_of(table: Any) -> dict[str, Any]:
    from astropy.table import Table

    if is_sky(table):
        return sky_of(table)
    if is_one_of(table, "NDFrame"):
        table = Table.from_pandas(table.rename(columns=str))
    elif not isinstance(table, Table):
        table = Table(table, copy=False)
    columns = dict(table.columns)
    places = [name for name, column in columns.items() if is_sky(column)]
    if len(places) > 1:
        raise ValueError(f"The table has several SkyCoord columns: {', '.join(places)}. Keep one.")
    return sky_of(columns.pop(places[0])) | columns if places else columns


def _arrow_column(name: str, column: Any) -> Any:
    import pyarrow as pa

    if is_one_of(column, "TimeBase"):
        column = column.value
    mask = np.asarray(getattr(column, "mask", False))
    values = np.asarray(getattr(column, "unmasked", column))
    if values.ndim != 1:
        raise ValueError(f"The column {name!r} has several values in each row. Split it, or leave it out.")
    if values.dtype.kind in "iu" and not np.any(np.abs(values) > LARGEST_EXACT) or values.dtype.kind == "f":
        return pa.array(np.where(mask, np.nan, values.astype(float)))
    if values.dtype.kind not in "iub":
        values = values.astype(str)
    return pa.array(values.astype(values.dtype.newbyteorder("=")), mask=mask if mask.any() else None)


def pack_table(table: Any, *, is_verbatim: bool, converts: bool, is_strict: bool) -> tuple[dict[str, Any], bytes]:
    """Columns that tidelab knows by name, such as x and mass, get tidelab's units. Others keep theirs.

    A unit that does not convert, such as a radius in arcmin, is left for the engine to read, or refused if `is_strict`.
    """
    import pyarrow as pa

    arrays, headings = {}, []
    for own_name, column in _columns_of(table).items():
        name = own_name if is_verbatim else library_key(own_name)
        unit: Any = getattr(column, "unit", None)
        usual = API["columnUnits"].get(name.removesuffix("Low").removesuffix("High").removesuffix("Error"))
        array = _arrow_column(own_name, column)
        if not is_verbatim and NAMING in (getattr(getattr(column, "info", None), "meta", None) or ()):
            array = pa.array([cell and library_key(cell) for cell in array.to_pylist()], pa.string())
        is_other = unit is not None and usual and unit != unit_named(usual)
        if converts and is_other and (is_strict or unit.is_equivalent(usual)):
            array, unit = (
                pa.array(in_unit(u.Quantity(array.to_numpy(), unit), usual, f"The column {own_name!r}")),
                usual,
            )
        arrays[name] = array
        facts = {
            "name": name,
            "unit": str(unit or ""),
            "description": getattr(getattr(column, "info", None), "description", None),
        }
        headings.append({key: value for key, value in facts.items() if value})
    meta = table.meta if isinstance(getattr(table, "meta", None), Mapping) else {}
    params = {library_key(str(key)): value for key, value in meta.items() if isinstance(value, float)}
    sink, arrow = pa.BufferOutputStream(), pa.table(arrays)
    with pa.ipc.new_stream(sink, arrow.schema) as writer:
        writer.write_table(arrow)
    return {"columns": headings, "params": params, "origin": meta.get(ORIGIN)}, sink.getvalue().to_pybytes()


def _numpy_column(column: Any, is_from_file: bool) -> Any:
    import pyarrow as pa

    if pa.types.is_floating(column.type) or pa.types.is_integer(column.type):
        # Narrower types would lose digits in a sum, or overflow.
        is_float = pa.types.is_floating(column.type) or column.null_count
        return np.array(column, dtype=float if is_float else "u8" if column.type == pa.uint64() else "i8")
    cells = column.to_pylist()
    filler = next((type(cell)() for cell in cells if cell is not None), np.nan)
    # A cell of our own may name a parameter.
    values = [
        filler if cell is None else python_key(cell) if isinstance(cell, str) and not is_from_file else cell
        for cell in cells
    ]
    return np.ma.array(values, mask=[cell is None for cell in cells]) if column.null_count else np.array(values)


def unpack_table(heading: dict[str, Any], data: bytearray) -> Any:
    import pyarrow as pa
    from astropy.table import Column, MaskedColumn, QTable

    meta = {python_key(key): float(value) for key, value in heading["params"].items() if value is not None}
    columns = []
    for facts, arrow in zip(heading["columns"], pa.ipc.open_stream(data).read_all().columns, strict=True):
        values = _numpy_column(arrow, facts["isFromFile"])
        unit = unit_named(facts["unit"]) if facts["unit"] and values.dtype.kind in "fiu" else None
        name = facts["name"] if facts["isFromFile"] else ".".join(map(python_name, facts["name"].split(".")))
        kind = MaskedColumn if np.ma.isMaskedArray(values) else Column
        columns.append(kind(values, name=name, unit=unit, description=facts["description"], copy=False))
        if values.dtype.kind == "U" and values.tolist() != arrow.to_pylist():
            columns[-1].meta[NAMING] = True
    return QTable(columns, meta=meta | ({ORIGIN: heading["origin"]} if heading["origin"] else {}), copy=False)
