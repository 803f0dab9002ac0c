"""A user's function, as the engine calls it. One that gives numbers gets whole arrays."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import astropy.units as u
import numpy as np

from . import _values
from ._names import Shape, library_key
from ._units import in_unit

Parameter = inspect.Parameter
#: A parameter of one of these names is given its value even if it has a default.
ALWAYS_GIVEN = ("energy", "angular_momentum", "angular_momentum_z", "radial_action", "vertical_action", "z")
#: These options are functions of any normalisation, and so of any unit.
ANY_UNIT = (": profile", ": distribution", "contour_chart: value")


class Function:
    def __init__(self, function: Callable[..., Any], shape: Shape, what: str, packer: _values.Packer) -> None:
        self.function, self.what = function, what
        self.params, self.result = shape.get("params", []), shape.get("result", {})
        try:
            own = list(inspect.signature(function).parameters.values())
        except ValueError:
            own = [Parameter("x", Parameter.POSITIONAL_ONLY)]
        named = [each for each in own if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
        needed = [each.name for each in named if each.default is each.empty or each.name in ALWAYS_GIVEN]
        takes_any = not needed and any(each.kind is each.VAR_POSITIONAL for each in own)
        self.count = len(self.params) if takes_any else len(needed)
        self.role = "numbers" if "number" in self.result else "listener" if "anything" in self.result else "other"
        self.description: dict[str, Any] = {"id": next(packer.engine.numbers), "role": self.role, "count": self.count}
        self.first = self.params[0]["name"] if self.params else None
        if self.first == "integrals":
            self.names = {library_key(each.name): each.name for each in named}
            if len(named) < len(own) and not named:
                raise TypeError(f"{what} must name the integrals that it reads, as in lambda energy: energy / 2.")
            self.description["names"] = [library_key(name) for name in needed]
            self.description["optional"] = [key for key, name in self.names.items() if name not in needed]
        packer.engine.functions[self.description["id"]] = self

    def call(self, given: list[Any], unpacker: _values.Unpacker) -> _values.Packer:
        packer = _values.Packer(self.what)
        if self.role == "numbers":
            points, keys, *packed = given
            # Besides numbers, a distribution function may ask for a function of the potential.
            callables = {key: field for key, field in self.params[-1].get("fields", {}).items() if "params" in field}
            columns = [unpacker.unpack(each, callables.get(keys and keys[k], {})) for k, each in enumerate(packed)]
            values = self._evaluate(points, keys and [self.names[key] for key in keys], columns)
            packer.value = packer.binary("array", values.tobytes())
            return packer
        values = [unpacker.unpack(value, param) for value, param in zip(given, self.params, strict=False)]
        result = self.function(**values[0]) if self.first == "values" else self.function(*values[: self.count])
        packer.value = packer.pack(result, self.result, "its result") if self.result.keys() != {"nothing"} else None
        return packer

    def _evaluate(self, points: int, names: list[str] | None, columns: list[Any]) -> Any:
        def apply(arguments: list[Any]) -> Any:
            found = self.function(**dict(zip(names, arguments, strict=True))) if names else self.function(*arguments)
            if isinstance(found, u.Quantity):
                is_plain = found.unit.is_equivalent("")
                what = f"{self.what} gets plain numbers in kpc and Gyr, and its result"
                if self.what.endswith(ANY_UNIT) and not is_plain:
                    found = found.value
                else:
                    found = in_unit(found, None if is_plain else self.result.get("unit"), what)
            if found is None or np.iscomplexobj(found):
                raise TypeError(f"{self.what} must return a real number, but gave {found}.")
            return np.asarray(found, dtype=float)

        def at(row: int) -> float:
            point = [each[row] if isinstance(each, np.ndarray) else each for each in columns]
            try:
                return float(apply(point).item())
            except (TypeError, IndexError, AttributeError):
                # It may be written for arrays alone.
                return float(apply([np.array([x]) if isinstance(x, float) else x for x in point]).item())

        columns = [np.float64(each) if isinstance(each, int | float) else each for each in columns]
        # The engine probes far out, and judges the results itself.
        with np.errstate(all="ignore"):
            if not any(isinstance(each, np.ndarray) for each in columns):
                return np.full(points, at(0))
            try:
                values = apply([each.copy() if isinstance(each, np.ndarray) else each for each in columns])
            except (TypeError, ValueError, IndexError):
                values = np.empty(0)
            if values.shape != (points,):
                # It is written for one point, with `math` or `if`.
                return np.array([at(row) for row in range(points)])
            positive = np.flatnonzero(values > 0)
            rows = positive[len(positive) // 3 :: len(positive) // 2 + 1]
            if not np.allclose(
                [at(row) for row in rows], values[rows], rtol=1e-3, atol=1e-9 * np.max(values[rows], initial=0)
            ):
                raise ValueError(
                    f"{self.what} gives another value for one point alone than among others. "
                    "It gets any number of points at a time, so it must not use their maximum, sum or order."
                )
            return values
