import { expect } from "vitest";
import { G, hernquist, referenceExperiment, Satellite } from "../../src/index.js";
import { directSum } from "./direct-sum.js";

export const reference = referenceExperiment().satellite;

/** G = M = a = 1 once speeds are divided by √G. */
export const unitHernquist = () => hernquist({ mass: 1, scaleRadius: 1 });

export const smallSatellite = (changes) => new Satellite({ ...reference, particles: 1000, ...changes });

export const values = (table, name) => Array.from(table.array(name));

/** Expects each number to be within a relative `tolerance` of its counterpart. */
export function expectClose(actual, expected, tolerance) {
  const [got, wanted] = [actual, expected].map((numbers) =>
    typeof numbers === "number" ? [numbers] : Array.from(numbers),
  );
  expect(got.length).toBe(wanted.length);
  for (const [i, value] of wanted.entries()) {
    expect(Math.abs(got[i] - value), `item ${i}: ${got[i]} against ${value}`).toBeLessThanOrEqual(
      tolerance * Math.abs(value),
    );
  }
}

export function directField(columns, i, softening) {
  const [ax, ay, az, potential] = directSum(columns, i, softening).map((part) => G * part);
  return { ax, ay, az, potential };
}

/** The median and 99th percentile of the relative force error, and the worst of the potential's, on a sample. */
export function fieldErrors(particles, field, softening, sample = 2000) {
  const count = Math.min(sample, particles.numRows());
  const errors = Array.from({ length: count }, (_, k) => {
    const i = Math.floor((k * particles.numRows()) / count);
    const exact = directField(particles.data(), i, softening),
      got = field.object(i);
    const force =
      Math.hypot(got.ax - exact.ax, got.ay - exact.ay, got.az - exact.az) /
      Math.hypot(exact.ax, exact.ay, exact.az);
    return { force, potential: Math.abs(got.potential / exact.potential - 1) };
  });
  const sorted = Float64Array.from(errors, ({ force }) => force).sort();
  return {
    median: sorted[count >> 1],
    worst: sorted[Math.floor(0.99 * count)],
    potential: Math.max(...errors.map(({ potential }) => potential)),
  };
}

export function expectSameBits(a, b) {
  expect(a.times).toEqual(b.times);
  for (const time of a.times) {
    expect(a.centre(time)).toEqual(b.centre(time));
    for (const name of ["x", "y", "z", "vx", "vy", "vz"]) {
      const [mine, theirs] = [a, b].map((satellite) =>
        Buffer.from(satellite.snapshot(time).column(name).slice().buffer),
      );
      expect(mine.equals(theirs), `${name} at ${time} Gyr`).toBe(true);
    }
  }
}
