"""Checks the table of docs/from-galpy.md: each call beside tidelab's, for gala or AGAMA, whichever this Python has."""

import json
import subprocess
from importlib.util import find_spec
from pathlib import Path

import numpy as np

M, A, B, V = 1e11, 6.5, 0.26, 200.0
X, VELOCITY = [30.0, 10.0, 40.0], [-60.0, 120.0, 30.0]
PROGRAM = f"""import * as t from "tidelab";
const hosts = [
  t.hernquistPotential({{ mass: {M}, scaleRadius: {A} }}),
  t.nfwPotential({{ characteristicMass: {M}, scaleRadius: {A} }}),
  t.miyamotoNagaiPotential({{ mass: {M}, scaleLength: {A}, scaleHeight: {B} }}),
  t.logarithmicPotential({{ circularSpeed: {V}, coreRadius: {A} }}),
];
const ends = hosts.map((host) => t.orbit({{ host, position: {X}, velocity: {VELOCITY}, until: 1 }}).end.position);
console.log(JSON.stringify({{ ends }}));"""
OURS = json.loads(subprocess.check_output(["node", "--input-type=module", "-e", PROGRAM], cwd=Path(__file__).parent))


def report(library, ends):
    print(library, "misses our orbits after 1 Gyr by (kpc):", np.linalg.norm(np.array(ends) - OURS["ends"], axis=1))


if find_spec("gala"):
    import astropy.units as u
    import gala
    import gala.potential as p
    from gala.dynamics import PhaseSpacePosition
    from gala.integrate import DOPRI853Integrator
    from gala.units import galactic

    start = PhaseSpacePosition(pos=X * u.kpc, vel=VELOCITY * u.km / u.s)
    hosts = [
        p.HernquistPotential(m=M, c=A, units=galactic),
        p.NFWPotential(m=M, r_s=A, units=galactic),
        p.MiyamotoNagaiPotential(m=M, a=A, b=B, units=galactic),
        p.LogarithmicPotential(v_c=V * u.km / u.s, r_h=A, units=galactic),
    ]
    orbits = [h.integrate_orbit(start, t=np.linspace(0, 1000, 101), Integrator=DOPRI853Integrator) for h in hosts]
    report(f"gala {gala.__version__}", [o.xyz.value[:, -1] for o in orbits])
    print("gala's units:", galactic, orbits[0].v_x.unit)

if find_spec("agama"):
    import agama

    agama.setUnits(mass=1, length=1, velocity=1)
    hosts = [
        agama.Potential(type="Dehnen", gamma=1, mass=M, scaleRadius=A),
        agama.Potential(type="NFW", mass=M, scaleRadius=A),
        agama.Potential(type="MiyamotoNagai", mass=M, scaleRadius=A, scaleHeight=B),
        agama.Potential(type="Logarithmic", v0=V, scaleRadius=A),
    ]
    orbits = [
        agama.orbit(potential=h, ic=X + VELOCITY, time=1 / 0.977792222, trajsize=2, accuracy=1e-12) for h in hosts
    ]
    report(f"AGAMA {agama.__version__}", [path[-1, :3] for _, path in orbits])
    print("AGAMA's units:", agama.getUnits())
