"""A potential of galpy, gala or AGAMA as a host: its density is tabulated, and the forces are then compared."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import astropy.units as u
import numpy as np

from . import _calls
from ._errors import EngineError, TidelabWarning

if TYPE_CHECKING:
    from ._api import Potential

#: Of points (n, 3) in kpc: the density in M☉/kpc³, and at a time in Gyr the acceleration in (km/s)²/kpc.
Fields = tuple[Callable[[Any], Any], Callable[[Any, float], Any]]

ACCELERATION = u.km**2 / u.s**2 / u.kpc
GYR = (u.Gyr * u.km / u.s / u.kpc).to("")
RADII = np.geomspace(0.5, 500, 25)


def _galpy(potential: Any) -> Fields:
    import galpy.potential as galpy
    from galpy.util.conversion import get_physical

    scales = get_physical(potential)
    ro, vo, gravity = scales["ro"], scales["vo"], _calls.constant("G", [])

    def evaluate(function: Any, points: Any, time: float = 0) -> Any:
        def at(radius: Any, z: Any, phi: Any) -> Any:
            return function(potential, radius, z, phi=phi, t=time * GYR * vo / ro, use_physical=False)

        x, y, z = points.T / ro
        # galpy's Sun is at positive x, and ours at negative x. On the axis itself galpy may divide by 0.
        place = np.maximum(np.hypot(x, y), 1e-9 * np.abs(z)), z, np.arctan2(y, -x)
        try:
            return np.broadcast_to(at(*place), x.shape)
        except (TypeError, ValueError):
            return np.vectorize(at, otypes=[float])(*place)

    def acceleration(points: Any, time: float) -> Any:
        forces = galpy.evaluateRforces, galpy.evaluatephitorques, galpy.evaluatezforces
        outward, torque, upward = (evaluate(force, points, time) for force in forces)
        x, y, _ = points.T
        radius = np.hypot(x, y)
        forward = torque * ro / radius
        along = [(outward * x + forward * y) / radius, (outward * y - forward * x) / radius, upward]
        return np.transpose(along) * vo**2 / ro

    return lambda points: evaluate(galpy.evaluateDensities, points) * vo**2 / (gravity * ro**2), acceleration


def _gala(potential: Any) -> Fields:
    if not potential.units["length"].is_equivalent(u.kpc):
        raise ValueError("it has no units. Make it with units=gala.units.galactic.")
    return (
        lambda points: potential.density(points.T * u.kpc).to_value(u.Msun / u.kpc**3),
        lambda points, time: potential.acceleration(points.T * u.kpc, t=time * u.Gyr).to_value(ACCELERATION).T,
    )


def _agama(potential: Any) -> Fields:
    import agama

    units = agama.getUnits()
    if not units:
        raise ValueError("it has no units. Call agama.setUnits(mass=1, length=1, velocity=1) before you make it.")
    named = {"length": u.kpc, "mass": u.Msun, "velocity": u.km / u.s}
    length, mass, speed = (u.Quantity(units[name], unit).value for name, unit in named.items())
    return (
        lambda points: np.asarray(potential.density(points / length)) * mass / length**3,
        lambda points, time: (
            np.asarray(potential.force(points / length, t=time * GYR * speed / length)) * speed**2 / length
        ),
    )


LIBRARIES = {"galpy": _galpy, "gala": _gala, "agama": _agama}


def _library_of(value: Any) -> str | None:
    """galpy's potential may be a list."""
    first = value[0] if isinstance(value, list) and value else value
    if first is not value:
        return "galpy" if _library_of(first) == "galpy" else None
    packages = (cls.__module__.split(".")[0] for cls in type(value).__mro__)
    return next((name for name in packages if name in LIBRARIES), None)


def is_foreign(value: Any) -> bool:
    return _library_of(value) is not None


def _probes() -> Any:
    """At each radius: on a spiral that covers the sphere, and in and near the plane of a disc."""
    sines = np.concatenate([np.linspace(-0.98, 0.98, 12), [0, 0.02, -0.06]])
    turns = 2.39996 * np.arange(1, RADII.size * sines.size + 1).reshape(RADII.size, -1)
    cosines = np.sqrt(1 - sines**2)
    directions = np.stack([cosines * np.cos(turns), cosines * np.sin(turns), sines + 0 * turns], axis=-1)
    return (RADII[:, None, None] * directions).reshape(-1, 3)


def _tabulate(fields: Fields, probes: Any) -> Any:
    def density(*coordinates: Any) -> Any:
        # Far in and far out, a closed form may round to NaN or to below 0. The forces will tell if that matters.
        found = fields[0](np.column_stack(np.broadcast_arrays(*coordinates)).astype(float))
        return np.clip(np.nan_to_num(found, posinf=0), 0, None)

    x, y, z = probes.T
    forms: list[tuple[Callable[..., Any], list[Any]]] = [
        (lambda r: density(r, 0, 0), [np.linalg.norm(probes, axis=1)]),
        (lambda radius, z: density(radius, 0, np.abs(z)), [np.hypot(x, y), z]),
        (lambda x, y, z: density(x, y, z), [x, y, z]),
    ]
    exact = density(x, y, z)
    simplest = next(form for form, place in forms if np.allclose(form(*place), exact, rtol=1e-6, atol=0))
    with warnings.catch_warnings():
        # Its warnings are of forces that may be off, and these are measured next.
        warnings.simplefilter("ignore", TidelabWarning)
        parts = [_calls.call("potentialFromDensity", density=simplest)] if exact.any() else []
    # A point mass has no density. It shows as an enclosed mass that stays the same towards the centre.
    near = np.outer([1e-7, 2e-7], [0.6, 0, 0.8])
    inner, outer = -np.sum(fields[1](near, 0) * near, axis=1) * [1e-7, 2e-7] / _calls.constant("G", [])
    if inner > 1 and np.isclose(inner, outer, rtol=1e-3):
        parts.append(_calls.call("hernquistPotential", mass=inner, scale_radius=0))
    if not parts:
        raise ValueError("its density is 0.")
    return parts[0].plus(*parts[1:])


def _worst(found: Any, exact: Any, probes: Any) -> tuple[float, str]:
    errors = np.nan_to_num(np.linalg.norm(found - exact, axis=1) / np.linalg.norm(exact, axis=1), nan=np.inf)
    return errors.max(), f"{100 * errors.max():.2g}% at {np.round(probes[errors.argmax()], 2).tolist()} kpc"


#: The last conversion, and the forces that it was made from.
_last: tuple[bytes, Any] | None = None


def as_host(potential: Any, *, tolerance: float = 0.003) -> Potential:
    """A static potential of galpy, gala or AGAMA as a host. Any `host` option calls this by itself.

    The density is tabulated, so a run folder does not need the other library again. galpy's x becomes our -x.

    Parameters
    ----------
    tolerance
        The largest relative error of the force, from 0.5 to 500 kpc. A conversion that is further off is refused.
    """
    global _last
    library = _library_of(potential)
    if not library:
        raise TypeError(f"as_host takes a potential of galpy, gala or AGAMA, but got a {type(potential).__name__}.")
    probes = _probes()
    try:
        with np.errstate(all="ignore"):
            fields = LIBRARIES[library](potential)
            exact = fields[1](probes, 0)
            change, where = max(_worst(fields[1](probes, time), exact, probes) for time in (-0.37, -9.1, 4.3))
            if np.isfinite(exact).all() and change > 1e-9:
                raise ValueError(
                    f"it changes with time, by {where}. Convert its static parts, and let them change with "
                    "rotating, growing or with_companion."
                )
            if not _last or _last[0] != exact.tobytes() or _last[1]._engine.ending:
                _last = exact.tobytes(), _tabulate(fields, probes)
        host: Potential = _last[1]
        error, where = _worst(host.acceleration(probes).to_value(ACCELERATION), exact, probes)
        if error > tolerance:
            raise ValueError(
                f"the force of its tabulated density is off by {where}. The cause may be a negative density, a sheet, "
                "or a field from outside. Convert its parts one by one with as_host, and add them with plus; "
                "or accept the error with as_host(potential, tolerance=…)."
            )
    except EngineError:
        raise
    except Exception as cause:
        raise ValueError(f"This {library} potential cannot be a host: {cause}") from cause
    return host
