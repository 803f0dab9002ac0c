"""Sculptor by AGAMA's restricted N-body method, as in its example_tidal_stream.py, in the host of
test/support/remnants.js.

The file has rows of x, y, z, vx, vy, vz about the centre and the mass, and is overwritten with those at the end.
Prints the CPU seconds.
"""

import json
import sys
import time

import agama
import numpy

file, setup = sys.argv[1], json.loads(sys.argv[2])
agama.setUnits(length=1, velocity=1, mass=1)
halo_radius = 43.7 / 2.16258
host = agama.Potential(
    dict(type="Dehnen", gamma=1, mass=2.1e10, scaleRadius=1.3),
    dict(type="MiyamotoNagai", mass=5.9e10, scaleRadius=3.944, scaleHeight=0.311),
    dict(type="MiyamotoNagai", mass=2e10, scaleRadius=4.4, scaleHeight=0.92),
    dict(type="NFW", mass=191**2 * halo_radius / agama.G / 0.216217, scaleRadius=halo_radius),
)
rows = numpy.fromfile(file).reshape(-1, 7)
centre, masses = numpy.array(setup["centre"]), rows[:, 6].copy()
particles = rows[:, :6] + centre
interval = setup["until"] / setup["updates"]

start = time.process_time()
for update in range(setup["updates"]):
    span = dict(time=interval, timestart=update * interval)
    own = agama.Potential(type="Multipole", particles=(particles[:, :3] - centre[:3], masses), symmetry="s")
    times, path = agama.orbit(ic=centre, potential=host, trajsize=65, **span)
    total = agama.Potential(host, agama.Potential(potential=own, center=numpy.column_stack((times, path))))
    ends = agama.orbit(
        ic=particles,
        potential=total,
        trajsize=1,
        accuracy=setup["accuracy"],
        dtype=float,
        verbose=False,
        separateTime=False,
        **span,
    )
    particles, centre = numpy.vstack(ends[:, 1]), path[-1]
print(time.process_time() - start)
numpy.column_stack((particles - centre, masses)).tofile(file)
