"""Computes the values that the tests expect of models, the reference orbit and two fits, with NumPy and SciPy alone.

python validation/quadratures.py [a folder with sculptor_surfden.txt, sculptor_sigp.txt and the same for fornax]

Those files are Code/Final_Data/<galaxy>/output_surfden.txt and output_sigp.txt of
github.com/james-alvey-42/FermionDSph.
Spheres have G = M = a = 1, and are functions of s = ln r. Formulae: Binney & Tremaine 2008, section 4.3.1.
"""

import sys
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, least_squares, nnls

G, GYR = 4.300917270e-6, 0.977792222  # kpc (km/s)²/M☉, and 1 kpc/(km/s) in Gyr
NODES, WEIGHTS = np.polynomial.legendre.leggauss(300)
U, DU = (NODES + 1) / 2, WEIGHTS / 2


def show(name, *values):
    print(f"{name}: " + ", ".join(f"{value:.6g}" for value in np.hstack(values)))


def schechter(energy, alpha, beta, energy_scale):
    log_ratio = np.log(energy / energy_scale)
    return np.exp(alpha * log_ratio - np.exp(np.minimum(beta * log_ratio, 10)))


def moments(psi, distribution):
    """ρ and ρσ² where the relative potential is psi. E = Ψ (1 − u²) makes the integrands smooth."""
    f = distribution(psi[:, None] * (1 - U**2))
    speed = np.sqrt(2 * psi)
    return 4 * np.pi * speed**3 * (f @ (U**2 * DU)), 4 * np.pi / 3 * speed**5 * (f @ (U**4 * DU))


def project(s, values, radii):
    """The integral along the line of sight, with r = R cosh t."""
    reach = np.arccosh(np.exp(s[-1]) / radii)
    r = radii[:, None] * np.cosh(reach[:, None] * U)
    return 2 * reach * ((np.exp(CubicSpline(s, np.log(values + 1e-300))(np.log(r))) * r) @ DU)


def enclosed(s, density):
    return CubicSpline(s, 4 * np.pi * np.exp(3 * s) * density).antiderivative()


def reference_satellite(mass=4.5e7, a=0.9, truncation=17):
    s = np.linspace(-14, 9, 4601)
    r = np.exp(s)
    shape = np.exp(-((r * a / truncation) ** 2)) / (r * (1 + r) ** 3)
    scale = 1 / enclosed(s, shape)(s[-1])
    within = scale * (enclosed(s, shape)(s) + 2 * np.pi * r[0] ** 2)
    shells = CubicSpline(s, 4 * np.pi * r**2 * scale * shape).antiderivative()
    psi = within / r + shells(s[-1]) - shells(s)
    log_radius = CubicSpline(psi[::-1], s[::-1])

    def eddington(density):
        by_psi = lambda values: CubicSpline(s, values)(s, 1) * -r / within
        curvature = CubicSpline(s, by_psi(by_psi(density)))
        at = lambda energy: curvature(log_radius(np.maximum(energy, psi[-1])))
        table = CubicSpline(s, np.sqrt(psi / 2) / np.pi**2 * (at(psi[:, None] * (1 - U**2)) @ DU))
        return lambda energy: table(log_radius(np.maximum(energy, psi[-1])))

    f = eddington(scale * shape)
    show("ρ₀ (M☉/kpc³), Ψ(0)", scale * mass / a**3, psi[0])
    show("f(0.05, 0.2, 0.5, 0.8, 1.1)", f(np.array([0.05, 0.2, 0.5, 0.8, 1.1])))

    body = (s > -9) & (s < 4.4)
    t = s[body]
    for name, portion in [
        ("Total", lambda energy: 1),
        ("C", lambda energy: 1.35 * schechter(energy, 3, 1, 0.8)),
        ("E", lambda energy: 0.5 * schechter(energy, 0.5, 12, 0.7)),
    ]:
        density, pressure = moments(psi[body], lambda energy: portion(energy) * f(energy))
        inside = enclosed(t, density)
        share = inside(t[-1])
        half = a * np.exp(brentq(lambda x: inside(x) - share / 2, -5, 4))
        radii = np.array([0.1, 0.3, 1, 3]) / a
        variance = G * mass / a * project(t, pressure, radii) / project(t, density, radii)
        show(f"{name}: share, share in 3 kpc, half-mass radius", share, inside(np.log(3 / a)) / share, half)
        show(f"{name}: ρ(0.1, 1 kpc)", mass / a**3 * CubicSpline(t, density)(np.log(radii[[0, 2]])))
        show(f"{name}: σ_los(0.1, 0.3, 1, 3 kpc)", np.sqrt(variance))

    size = 0.3 / a
    plummer = eddington(3 / (4 * np.pi * size**3) * (1 + (r / size) ** 2) ** -2.5)
    edge = a * np.exp(log_radius(brentq(plummer, 0.8, 1.14)))
    negative, _ = moments(psi[body], lambda energy: np.maximum(-plummer(energy), 0) * (energy > 0.8))
    show("Plummer stars of 0.3 kpc: f < 0 inside (kpc), with the share", edge, enclosed(t, negative)(t[-1]))


def reference_orbit():
    def motion(_, state):
        x, r = state[:3], np.linalg.norm(state[:3])
        height = np.hypot(x[2], 0.26)
        stretched = x * [1, 1, 1 + 6.5 / height]
        disc = G * 1e11 * stretched / (x[0] ** 2 + x[1] ** 2 + (6.5 + height) ** 2) ** 1.5
        spheres = x * (G * 3.4e10 / (r * (r + 0.7) ** 2) + 2 * 128**2 / (r**2 + 12**2))
        return np.hstack([state[3:], -disc - spheres]) / GYR

    start = np.array([35.814, 0, 137.389, -94.875, -77.81, 2.901])
    apsis = lambda _, state: state[:3] @ state[3:]
    path = solve_ivp(motion, (0, 12), start, "DOP853", events=apsis, rtol=1e-11, atol=1e-11)
    radii = np.linalg.norm(path.y_events[0][:, :3], axis=1)
    show("Pericentre, apocentre (kpc)", radii.min(), radii.max())
    show("Times of pericentre (Gyr)", path.t_events[0][radii < radii.mean()])
    show("Position at 12 Gyr (kpc)", path.y[:3, -1])


def hernquist_distribution(energy):
    """Hernquist 1990, equation 17."""
    q = np.sqrt(energy)
    bracket = 3 * np.arcsin(q) + q * np.sqrt(1 - energy) * (1 - 2 * energy) * (8 * energy**2 - 8 * energy - 3)
    return np.maximum(bracket, 0) / (8 * np.sqrt(2) * np.pi**3 * (1 - energy) ** 2.5)


def fit(folder, galaxy, starts=8):
    """Schechter stars in a Hernquist sphere. The normalisation, the background and √M are linear, so are solved for."""
    counts, speeds = (np.loadtxt(folder / f"{galaxy}_{kind}.txt").T for kind in ("surfden", "sigp"))
    s, log_radii = np.linspace(-8, 7, 151), np.linspace(np.log(0.01), np.log(1.01 * counts[0].max()), 60)
    psi = 1 / (1 + np.exp(s))
    f = hernquist_distribution(psi[:, None] * (1 - U**2))

    def solve(logs):
        *portion, a = np.exp(logs)
        surface, pressure = (
            CubicSpline(log_radii, np.log(project(s, moment, np.exp(log_radii) / a)))
            for moment in moments(psi, lambda energy: f * schechter(energy, *portion))
        )
        light = np.exp(surface(np.log(counts[0])) - surface(log_radii[0]))
        design = np.column_stack([light, np.ones_like(light)]) / counts[2][:, None]
        density = design @ nnls(design, counts[1] / counts[2])[0] - counts[1] / counts[2]
        unit = np.exp((pressure(np.log(speeds[0])) - surface(np.log(speeds[0]))) / 2) / speeds[2]
        speed = unit @ (speeds[1] / speeds[2]) / (unit @ unit)
        return density, speed * unit - speeds[1] / speeds[2], speed**2 * a / G * (0.3 / (0.3 + a)) ** 2

    # Of α, β, E₀ and a.
    bounds = np.log([[0.05, 0.3, 0.05, 0.05], [40, 100, 1.5, 10]])
    searches = [
        least_squares(lambda logs: np.hstack(solve(logs)[:2]), start, bounds=bounds, x_scale="jac", max_nfev=150)
        for start in np.random.default_rng(1).uniform(*bounds, (starts, 4))
    ]
    best = min(searches, key=lambda search: search.cost).x
    density, dispersion, inner_mass = solve(best)
    show(
        f"{galaxy}: χ² of density and dispersion, M(< 0.3 kpc)", density @ density, dispersion @ dispersion, inner_mass
    )
    show(f"{galaxy}: α, β, E₀, a", np.exp(best))


reference_satellite()
reference_orbit()
if len(sys.argv) > 1:
    for galaxy in ("sculptor", "fornax"):
        fit(Path(sys.argv[1]), galaxy)
