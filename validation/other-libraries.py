"""Checks the table of docs/from-galpy.md: each call beside tidelab's, for whichever library this Python has."""

import json
import subprocess
from importlib.util import find_spec
from pathlib import Path

import numpy as np

M, A, B, V = 1e11, 6.5, 0.26, 200.0
X, VELOCITY = [30.0, 10.0, 40.0], [-60.0, 120.0, 30.0]
SKY = dict(ra=15.0183, dec=-33.7186, distance=84, pmRa=0.1, pmDec=-0.158, radialVelocity=111.4)
PROGRAM = f"""import * as t from "tidelab";
const hosts = [
  t.hernquistPotential({{ mass: {M}, scaleRadius: {A} }}),
  t.nfwPotential({{ characteristicMass: {M}, scaleRadius: {A} }}),
  t.miyamotoNagaiPotential({{ mass: {M}, scaleLength: {A}, scaleHeight: {B} }}),
  t.logarithmicPotential({{ circularSpeed: {V}, coreRadius: {A} }}),
];
const ends = hosts.map((host) => t.orbit({{ host, position: {X}, velocity: {VELOCITY}, until: 1 }}).end.position);
console.log(JSON.stringify({{ ends, sky: t.fromSky({json.dumps(SKY)}) }}));"""
OURS = json.loads(subprocess.check_output(["node", "--input-type=module", "-e", PROGRAM], cwd=Path(__file__).parent))


def report(library, ends):
    print(library, "misses our orbits after 1 Gyr by (kpc):", np.linalg.norm(np.array(ends) - OURS["ends"], axis=1))


if find_spec("galpy"):
    import astropy.units as u
    import galpy
    from galpy import potential as p
    from galpy.orbit import Orbit

    m, a = M * u.Msun, A * u.kpc
    R, phi = np.hypot(X[0], X[1]), np.arctan2(X[1], X[0])
    vR, vT = (X[0] * VELOCITY[0] + X[1] * VELOCITY[1]) / R, (X[0] * VELOCITY[1] - X[1] * VELOCITY[0]) / R
    kms, ends = u.km / u.s, []
    for host in [
        p.HernquistPotential(amp=2 * m, a=a),
        p.NFWPotential(amp=m, a=a),
        p.MiyamotoNagaiPotential(amp=m, a=a, b=B * u.kpc),
        p.LogarithmicHaloPotential(amp=(V * kms) ** 2, core=a),
    ]:
        o = Orbit([R * u.kpc, vR * kms, vT * kms, X[2] * u.kpc, VELOCITY[2] * kms, phi * u.rad])
        o.integrate(np.linspace(0, 1, 101) * u.Gyr, host, method="dop853_c")
        ends.append([o.x(1 * u.Gyr), o.y(1 * u.Gyr), o.z(1 * u.Gyr)])
    report(f"galpy {galpy.__version__}", ends)
    row = list(SKY.values())
    for name, sun in [("default Sun", {}), ("our Sun", dict(ro=8.122, vo=220, zo=0.0208, solarmotion=[-12.9, 25.6, 7.78]))]:
        o = Orbit(row, radec=True, **(sun or dict(ro=8, vo=220)))
        print(f"Sculptor in galpy, {name}:", np.round([o.x(), o.y(), o.z(), o.vx(), o.vy(), o.vz()], 2))
    print("Sculptor in tidelab:", np.round(OURS["sky"]["position"] + OURS["sky"]["velocity"], 2))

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
    orbits = [agama.orbit(potential=h, ic=X + VELOCITY, time=1 / 0.977792222, trajsize=2, accuracy=1e-12) for h in hosts]
    report(f"AGAMA {agama.__version__}", [path[-1, :3] for _, path in orbits])
    print("AGAMA's units:", agama.getUnits())
