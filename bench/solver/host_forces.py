"""Exports two Multipoles into a folder, and prints the CPU nanoseconds that AGAMA takes for a force in each,
at the points on standard input."""

import json
import sys
import time

import agama
import numpy

agama.setUnits(length=1, velocity=1, mass=1)
points = numpy.array(json.load(sys.stdin))
halo = agama.Density(type="Spheroid", mass=8e11, scaleRadius=20, axisRatioY=0.85, axisRatioZ=0.7)
clump = agama.Density(type="Plummer", mass=1e11, scaleRadius=30, center=[10, -20, 15])
times = {}
for name, density, order in (("triaxial, l ≤ 6", halo, 6), ("no symmetry, l ≤ 4", agama.Density(halo, clump), 4)):
    potential = agama.Potential(type="Multipole", density=density, lmax=order)
    potential.export(f"{sys.argv[1]}/{name}.ini")
    rounds = []
    for _ in range(9):
        start = time.process_time()
        potential.force(points)
        rounds.append(1e9 * (time.process_time() - start) / len(points))
    times[name] = numpy.median(rounds)
print(json.dumps(times))
