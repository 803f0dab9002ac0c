"""Other libraries' potentials, judged by the orbits that those libraries follow in them."""

import astropy.units as u
import numpy as np
import pytest
import tidelab as tl

POSITION, VELOCITY = [12.0, 5.0, 9.0], [-60.0, 150.0, 40.0]


def miss(host, end):
    ours = tl.orbit(host=host, position=POSITION, velocity=VELOCITY, until=1).end.position
    return np.linalg.norm(ours.value - end)


def galpy_end(potential, ro=8, vo=220):
    from galpy.orbit import Orbit

    (x, y, z), (vx, vy, vz) = np.multiply([POSITION, VELOCITY], [-1, 1, 1]) / [[ro], [vo]]
    radius = np.hypot(x, y)
    orbit = Orbit([radius, (x * vx + y * vy) / radius, (x * vy - y * vx) / radius, z, vz, np.arctan2(y, x)], ro, vo)
    orbit.integrate(np.linspace(0, 1, 11) * u.Gyr, potential, method="dop853_c")
    return [-orbit.x(1 * u.Gyr), orbit.y(1 * u.Gyr), orbit.z(1 * u.Gyr)]


def test_galpy():
    import galpy.potential as galpy

    assert miss(galpy.MWPotential2014, galpy_end(galpy.MWPotential2014)) < 0.005
    scales = {"ro": 8.3, "vo": 240}
    parts = [galpy.NFWPotential(amp=3, a=2, **scales), galpy.KeplerPotential(amp=1e10 * u.Msun, **scales)]
    assert miss(parts, galpy_end(parts[0] + parts[1], **scales)) < 0.005


def test_galpy_with_a_turned_triaxial_halo():
    import galpy.potential as galpy

    halo = galpy.TriaxialNFWPotential(amp=5, a=2, b=0.8, c=0.7, pa=0.5, zvec=[0.3, 0.1, 1], ro=8, vo=220)
    assert miss(halo, galpy_end(halo)) < 0.005


def test_gala_in_units_of_its_own():
    import gala.potential as gala
    from gala.dynamics import PhaseSpacePosition
    from gala.integrate import DOPRI853Integrator
    from gala.units import UnitSystem

    units = UnitSystem(u.pc, u.Myr, u.Msun, u.rad)
    host = gala.MiyamotoNagaiPotential(m=2e11, a=3 * u.kpc, b=1 * u.kpc, units=units)
    start = PhaseSpacePosition(POSITION * u.kpc, VELOCITY * u.km / u.s)
    orbit = host.integrate_orbit(start, t=np.linspace(0, 1000, 11), Integrator=DOPRI853Integrator)
    assert miss(host, orbit.xyz[:, -1].to_value(u.kpc)) < 0.005
    with pytest.raises(ValueError, match="no units"):
        tl.as_host(gala.HernquistPotential(m=1, c=1))


def test_agama():
    agama = pytest.importorskip("agama", reason="AGAMA is compiled as it installs, which takes minutes")
    agama.setUnits(mass=1e10, length=2, velocity=100)
    host = agama.Potential(
        {"type": "Disk", "mass": 5, "scaleRadius": 1.5, "scaleHeight": 0.2},
        {"type": "NFW", "mass": 60, "scaleRadius": 8},
    )
    start = np.divide(POSITION + VELOCITY, [2] * 3 + [100] * 3)
    _, path = agama.orbit(potential=host, ic=start, time=50 / tl.GYR_PER_KPC_PER_KMS, trajsize=2, accuracy=1e-12)
    assert miss(host, 2 * path[-1, :3]) < 0.05


def test_a_conversion_that_is_off_is_refused():
    import galpy.potential as galpy

    # So flat a potential has a negative density on its axis.
    with pytest.raises(ValueError, match=r"is off by \d+% at"):
        tl.as_host(galpy.LogarithmicHaloPotential(normalize=1, q=0.5))
    with pytest.raises(ValueError, match="changes with time"):
        tl.as_host(galpy.MWPotential2014 + galpy.DehnenBarPotential())
