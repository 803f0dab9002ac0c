// Exact forces to compare hosts with, and the forces that the expansion's kernel finds in them.

import { integrate } from "../../dist/base/numerics/quadrature.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../dist/base/units.js";
import { sphere } from "../../dist/index.js";
import { Potential } from "../../dist/physics/potentials/potential.js";
import { placeBodies } from "../../dist/physics/gravity/expansion/host.js";
import { createWorkspace, kernelFor } from "../../dist/physics/gravity/expansion/kernel.js";

/** Spread evenly in ln r and over the sphere. Every third lies near the plane z = 0, where a disc or a bar is hardest. */
export const pointsBetween = (nearest, furthest, count) =>
  Array.from({ length: count }, (_, k) => {
    const [a, b, c] = [0.8191725134, 0.6710436067, 0.5497004779].map((step) => (0.5 + k * step) % 1);
    const r = nearest * (furthest / nearest) ** a,
      z = (2 * b - 1) * (k % 3 ? 1 : 0.1),
      across = r * Math.sqrt(1 - z * z);
    return [across * Math.cos(2 * Math.PI * c), across * Math.sin(2 * Math.PI * c), r * z];
  });

/** The largest difference of two lists of vectors, as a share of the second's length. */
export const worstError = (found, exact) =>
  Math.max(...exact.map((a, k) => Math.hypot(...a.map((part, i) => part - found[k][i])) / Math.hypot(...a)));

/** Of a density ρ(m) on the ellipsoids m² = Σ (x / axis)² (Binney & Tremaine 2008, section 2.5.3). */
export const ellipsoidPull = (density, axes, point) =>
  point.map((length, k) => {
    const integrand = (s) => {
      const squares = axes.map((axis) => axis * axis + Math.exp(s));
      const m = Math.sqrt(point.reduce((sum, x, i) => sum + (x * x) / squares[i], 0));
      return (Math.exp(s) * density(m)) / (squares[k] * Math.sqrt(squares[0] * squares[1] * squares[2]));
    };
    return -2 * Math.PI * G * axes[0] * axes[1] * axes[2] * length * integrate(integrand, -18, 24, 100);
  });

/** A function of the time that kicks weightless particles at rest by the host for a unit of time, and does not move them. */
export function kernelKicks(host, points, centre = [0, 0, 0]) {
  const settings = { totalMass: 1, softening: 0.1, order: 0, cells: 8 };
  const workspace = createWorkspace(points.length, 1, 1, host.field.bodies, settings),
    kernel = kernelFor(workspace, 0);
  const { columns, levels, taskSources } = workspace,
    [{ potential, step }] = levels;
  for (const [i, point] of points.entries())
    point.forEach((x, axis) => (columns[axis][i] = x - centre[axis]));
  return (time = 0) => {
    placeBodies(workspace.host, host.field, centre, time, kernel.blend);
    step.set([1, 0, ...host.field.at(time).reflex]);
    for (const axis of [3, 4, 5]) columns[axis].fill(0);
    kernel.kickAndDrift(0, columns[0].length, potential.byteOffset, step.byteOffset, taskSources.byteOffset);
    return columns.slice(3, 6);
  };
}

export function kernelPulls(host, points, time, centre) {
  const columns = kernelKicks(host, points, centre)(time);
  return points.map((_, i) => columns.map((column) => column[i]));
}

/** In km/s over the last 1.5 Gyr: by the friction of the `rigid` host's LMC, and by what `responsive` adds to the gravity on that orbit. */
export function speedLostByLmc(responsive, rigid) {
  const step = 0.01,
    lost = { byFriction: 0, byResponse: 0 };
  for (let time = -1.5 + step / 2; time < 0; time += step) {
    const [before, { position, velocity }, after] = [-0.5, 0, 0.5].map(
      (k) => rigid.companions({ time: time + k * step })[0],
    );
    const along = (vector) =>
      vector.reduce((sum, part, k) => sum + part * velocity[k], 0) / Math.hypot(...velocity);
    // On either side of the cloud's own cusp.
    const gained = (host) =>
      [-0.01, 0.01].reduce(
        (sum, x) => sum + along(host.acceleration([position[0] + x, position[1], position[2]], { time })),
        0,
      ) *
      (step / 2 / GYR_PER_KPC_PER_KMS);
    lost.byFriction += gained(rigid) - along(after.velocity) + along(before.velocity);
    lost.byResponse += gained(rigid) - gained(responsive);
  }
  return lost;
}

/**
 * How far the centre of mass of the default responsive halo has moved in 3 Gyr, in kpc: as the wake's dipole and the
 * reflex have it, and as Newton's law has it, from the `rigid` LMC's pull on a halo that keeps its shape.
 */
export function haloDisplacement(responsive, rigid) {
  const density = (r) =>
    ((4.3683e11 / (r * (r + 16) ** 2) + (7.27e10 * 6) / (r * (r + 3) ** 3)) / (4 * Math.PI)) *
    Math.exp(-((r / 500) ** 2));
  const halo = sphere({ density }),
    { x, y, z } = halo.sample(2000, 1).phaseSpace;
  const points = Float64Array.from(
    [...x.keys()].flatMap((i) => [x[i], y[i], z[i], 0, -x[i], -y[i], -z[i], 0]),
  );
  const wake = new Potential(responsive.terms.filter(({ kind }) => kind === "evolving")),
    far = 1e5;
  const byHost = [0, 1, 2].map((axis) => {
    const [ahead, behind] = [far, -far].map((length) => wake.potential([0, 0, 0].with(axis, length)));
    return ((behind - ahead) * far * far) / (2 * G * halo.mass);
  });
  const byNewton = [0, 0, 0],
    step = 0.02;
  for (let time = -3 + step / 2; time < 0; time += step) {
    const pulls = new Float64Array(points.length),
      weight = (-time * step) / GYR_PER_KPC_PER_KMS ** 2;
    rigid.field.bodies[1].addAccelerations(points, pulls, time, rigid.companions({ time })[0].position);
    for (let at = 0; at < pulls.length; at++) if (at % 4 < 3) byNewton[at % 4] += (weight * pulls[at]) / 4000;
    for (const axis of [0, 1, 2]) byHost[axis] += weight * responsive.field.at(time).reflex[axis];
  }
  return { byHost, byNewton };
}
