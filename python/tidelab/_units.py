"""Quantities to and from the plain numbers of the engine."""

import functools
from typing import Any

import astropy.units as u
import numpy as np

#: Converted numbers keep so many digits, so that 900 pc is exactly 0.9 kpc, and gives the same run.
DIGITS = 15


@functools.cache
def unit_named(text: str) -> Any:
    return u.Unit(text, parse_strict="silent")


def in_unit(quantity: Any, unit: str | None, what: str) -> Any:
    """Its plain value. `what` starts the message of a refusal."""
    if not unit and quantity.unit == u.dex and "metallicity" in what:
        # astropy would give 10 to this power.
        return quantity.value
    try:
        # A pattern speed may be given in radians or degrees per time.
        is_rate = unit_named(unit or "").physical_type == "frequency"
        value = quantity.to_value(unit_named(unit or ""), u.dimensionless_angles() if is_rate else [])
    except ValueError:
        wanted = (
            f"in {unit}, or in a unit that converts to it" if unit else "a plain number, as its docstring describes it"
        )
        raise u.UnitConversionError(f"{what} must be {wanted}, but is in {quantity.unit}.") from None
    if quantity.unit == unit_named(unit or "") or np.size(value) > 1000:
        return value
    return np.reshape([float(f"{each:.{DIGITS}g}") for each in np.ravel(value)], np.shape(value))


def with_unit(value: Any, unit: str | None) -> Any:
    return u.Quantity(value, unit_named(unit), dtype=float) if unit else value


def sky_of(coordinates: Any) -> dict[str, Any]:
    """Those of the six coordinates that a SkyCoord has, in the ICRS."""
    import astropy.coordinates as astro

    icrs = astro.SkyCoord(coordinates).transform_to("icrs")
    icrs.representation_type, icrs.differential_type = "spherical", "sphericalcoslat"
    # astropy fills in zeros for what was not given, so the original's own data must tell.
    motion = coordinates.data.differentials.get("s")
    has_distance = coordinates.data.norm().unit.is_equivalent(u.kpc)
    has_proper_motion = motion is not None and not isinstance(motion, astro.RadialDifferential)
    has_radial_velocity = motion is not None and len(motion.components) != 2
    return {
        "ra": u.Quantity(icrs.ra),
        "dec": u.Quantity(icrs.dec),
        **({"distance": u.Quantity(icrs.distance)} if has_distance else {}),
        **({"pm_ra": icrs.pm_ra_cosdec, "pm_dec": icrs.pm_dec} if has_proper_motion else {}),
        **({"radial_velocity": icrs.radial_velocity} if has_radial_velocity else {}),
    }


def is_one_of(value: Any, *classes: str) -> bool:
    """By name, since pandas and astropy's coordinates are slow to import."""
    return any(cls.__name__ in classes for cls in type(value).__mro__)


def is_sky(value: Any) -> bool:
    return is_one_of(value, "SkyCoord", "BaseCoordinateFrame")
