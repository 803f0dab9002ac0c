"""Makes potentials in one library, saves them in a folder, and prints their forces at the points and times on
standard input."""

import json
import os
import sys

import numpy as np

library, folder = sys.argv[1:]
os.chdir(folder)
points = np.array(json.load(sys.stdin))


def gala():
    import astropy.units as u
    import gala.potential as gp
    from gala.units import UnitSystem, galactic

    others = UnitSystem(u.pc, u.Gyr, u.Msun, u.radian)
    potentials = {
        "MilkyWayPotential v1": gp.MilkyWayPotential(version="v1"),
        "MilkyWayPotential v2": gp.MilkyWayPotential(version="v2"),
        "BovyMWPotential2014": gp.BovyMWPotential2014(),
        "LM10Potential": gp.LM10Potential(),
        "triaxial NFW": gp.NFWPotential(m=6e11, r_s=16, b=0.9, c=0.8, units=galactic),
        "Long-Murali bar": gp.LongMuraliBarPotential(m=1e10, a=3.5, b=0.5, c=0.6, alpha=0.4, units=galactic),
        "spheres in pc": gp.CompositePotential(
            a=gp.PlummerPotential(m=1e10, b=2000, units=others),
            b=gp.IsochronePotential(m=1e10, b=3000, units=others),
            c=gp.KeplerPotential(m=1e8, units=others),
            d=gp.LogarithmicPotential(v_c=90 * u.km / u.s, r_h=5000, q1=1.2, phi=20 * u.deg, units=others),
        ),
    }
    for name, potential in potentials.items():
        potential.save(f"{name}.yml")
        yield f"{name}.yml", 0, potential.acceleration(points.T * u.kpc).to_value("km2/(s2 kpc)").T


def galpy():
    from galpy import potential as gp

    # With these scales, galpy's own units are kpc and km/s, and G is 1.
    potentials = {
        "triaxial NFW": gp.TriaxialNFWPotential(amp=2e6, a=16, b=0.85, c=0.7, pa=0.5),
        "Ferrers bar": gp.FerrersPotential(amp=4e4, a=4, n=2, b=0.4, c=0.3, omegab=-40, pa=0.4),
    }
    time = -0.1
    for name, potential in potentials.items():
        forces = []
        for x, y, z in points:
            R, phi = np.hypot(x, y), np.arctan2(y, x)
            at = dict(phi=phi, t=time)
            outwards, around = potential.Rforce(R, z, **at), potential.phitorque(R, z, **at) / R
            forces.append(
                [(outwards * x - around * y) / R, (outwards * y + around * x) / R, potential.zforce(R, z, **at)]
            )
        yield name, time, forces


def agama():
    import agama

    agama.setUnits(length=1, velocity=1, mass=1)
    for name in sorted(name for name in os.listdir() if name.endswith(".ini")):
        potential = agama.Potential(name)
        for time in (0, -0.37, -1.3) if name in ("evolving.ini", "barred.ini") else (0,):
            yield name, time, potential.force(points, t=time)


found = dict(gala=gala, galpy=galpy, agama=agama)[library]()
print(json.dumps([dict(name=name, time=time, forces=np.asarray(forces).tolist()) for name, time, forces in found]))
