"""Times other codes' tree gravity, with G = 1. Reads a JSON request on each line, and answers with one."""

import json
import sys
import time
from importlib.metadata import version

import numpy as np

# The cubic spline kernel whose central potential equals Plummer's.
SPLINE_PER_PLUMMER = 2.8


def load(path):
    rows = np.fromfile(path).reshape(-1, 4)
    return rows[:, :3].copy(), rows[:, 3].copy()


def timed(work):
    start = time.perf_counter()
    result = work()
    return result, 1000 * (time.perf_counter() - start)


def falcon(position, mass, softening, theta):
    from tambora.dynamics.forces.self_gravity.falcON._falcon import gravity

    return timed(lambda: gravity(position, mass, softening, theta=theta, kernel=0)[0])


def pytreegrav(position, mass, softening, theta):
    from pytreegrav import Accel

    radii = np.full(len(mass), SPLINE_PER_PLUMMER * softening)
    options = {"theta": theta, "method": "tree", "parallel": True}
    # Its first call compiles it.
    Accel(position[:2000], mass[:2000], radii[:2000], **options)
    return timed(lambda: Accel(position, mass, radii, **options))


def pytreegrav_direct(position, mass, softening, rows):
    """It has no Plummer kernel, so its errors are taken against its own direct sum."""
    from pytreegrav import AccelTarget

    radii = np.full(len(mass), SPLINE_PER_PLUMMER * softening)
    return AccelTarget(position[rows], position, mass, radii[rows], radii, method="bruteforce", parallel=True)


def rebound(position, mass, softening, theta):
    import rebound as library

    simulation = library.Simulation()
    centred = position - np.median(position, axis=0)
    simulation.root_size = 2.1 * np.abs(centred).max()
    simulation.gravity = "tree"
    simulation.integrator = "leapfrog"
    simulation.softening = softening
    simulation.opening_angle2 = theta**2
    simulation.dt = 1e-30
    for (x, y, z), m in zip(centred, mass, strict=True):
        simulation.add(m=m, x=x, y=y, z=z)
    _, milliseconds = timed(lambda: simulation.steps(1))
    velocity = np.zeros_like(centred)
    simulation.serialize_particle_data(vxvyvz=velocity)
    return velocity / simulation.dt, milliseconds


PEERS = {"falcON": (falcon, "tambora"), "pytreegrav": (pytreegrav, "pytreegrav"), "rebound": (rebound, "rebound")}

for line in sys.stdin:
    request = json.loads(line)
    solve, package = PEERS[request["peer"]]
    particles = (*load(request["file"]), request["softening"])
    acceleration, milliseconds = solve(*particles, request["theta"])
    answer = {"milliseconds": milliseconds, "sample": acceleration[request["rows"]].tolist()}
    answer["version"] = f"{package} {version(package)}"
    if solve is pytreegrav:
        answer["exact"] = pytreegrav_direct(*particles, request["rows"]).tolist()
    print(json.dumps(answer), flush=True)
