// Measurements of mass in spheres about the centre.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../base/column-units.js";
import { column, cumulative, sum } from "../base/numerics/grids.js";
import { type Binning, emptyBinning, type Frame, keyOf, type Measurement } from "./binning.js";
import { binOf, distanceIn, middles } from "./shells.js";
import { binNoise, enclosedMassErrors } from "./sparse-bins.js";
import { spreadOver, type WithErrors } from "./statistics.js";

/** Bin 0 lies inside the first edge, and the last bin outside the last. */
function classifyByRadius(frame: Frame, edges: readonly number[]): Binning {
  const binning = emptyBinning(frame, edges.length + 1, 0);
  const distance = distanceIn(frame),
    all = Float64Array.of(0, ...edges, Infinity);
  for (let i = 0; i < binning.bins.length; i++) {
    const bin = binOf(all, distance(i));
    // A particle that has vanished from another code's run has no distance.
    binning.bins[i] = bin < 0 ? edges.length : bin;
  }
  return binning;
}

export type MassWithin = WithErrors<"mass" | "fraction">;

/** The mass within a radius, and its ratio to the same in the first snapshot. */
export function massWithin(radius: number): Measurement<MassWithin> {
  const [LEFT, ENTERED, STAYED] = [0, 1, 2];
  return {
    key: keyOf("massWithin", radius),
    classify(frame, first) {
      const binning = emptyBinning(frame, 3, 0);
      const now = distanceIn(frame),
        before = distanceIn(first());
      for (let i = 0; i < binning.bins.length; i++)
        binning.bins[i] = Number(before(i) < radius) + 2 * Number(now(i) < radius) - 1;
      return binning;
    },
    finish({ mass, squared }) {
      const now = mass[STAYED] + mass[ENTERED],
        before = mass[STAYED] + mass[LEFT];
      const fraction = before > 0 ? now / before : NaN;
      // The two masses share the particles that stayed, so most of their noise cancels in the ratio.
      const noise = squared[STAYED] * (1 - fraction) ** 2 + squared[ENTERED] + squared[LEFT] * fraction ** 2;
      return {
        mass: now,
        fraction,
        massError: Math.sqrt(squared[STAYED] + squared[ENTERED]),
        fractionError: Math.sqrt(noise) / before,
      };
    },
  };
}

export interface MassRadius {
  readonly radius: number;
  /** The edges on either side. */
  readonly bracket: readonly [number, number];
}

/** The radius that holds a share of the mass, interpolated between edges. */
export function massRadius(share: number, edges: readonly number[]): Measurement<MassRadius> {
  return {
    key: keyOf("shells", edges),
    classify: (frame) => classifyByRadius(frame, edges),
    finish({ mass }) {
      // Equal particles can make up the share exactly, and round-off must not then pick another bin each time.
      let missing = share * sum(mass) * (1 - 1e-9),
        bin = 0;
      if (!(missing > 0)) return { radius: NaN, bracket: [NaN, NaN] };
      for (; bin < edges.length && missing > mass[bin]; bin++) missing -= mass[bin];
      const inner = edges[bin - 1] ?? 0,
        outer = edges[bin] ?? NaN;
      return { radius: inner + ((outer - inner) * missing) / mass[bin], bracket: [inner, outer] };
    },
  };
}

/** Each shell is cut in two at its `radius`, so that the enclosed mass belongs to that same radius. */
export function densityProfile(edges: readonly number[]): Measurement<ColumnTable> {
  const radius = middles(edges);
  const halves = edges.flatMap((edge, i) => (i < radius.length ? [edge, radius[i]] : [edge]));
  const perShell = (valueAt: (shell: number) => number): Float64Array => column(radius.length, valueAt);
  const volume = perShell((i) => (4 / 3) * Math.PI * (edges[i + 1] ** 3 - edges[i] ** 3));
  const shells = (halfSums: Float64Array): Float64Array =>
    perShell((i) => halfSums[2 * i + 1] + halfSums[2 * i + 2]);
  /** From each `radius` in to the one before. */
  const steps = (halfSums: Float64Array): Float64Array =>
    perShell((i) => halfSums[2 * i] + halfSums[2 * i + 1]);
  return {
    key: keyOf("shells", halves),
    classify: (frame) => classifyByRadius(frame, halves),
    finish(sums) {
      const mass = shells(sums.mass),
        added = steps(sums.mass);
      const { massError, effectiveParticles } = binNoise({ mass, squared: shells(sums.squared) });
      return tableWithUnits({
        radius,
        density: perShell((i) => spreadOver(mass[i], volume[i])),
        densityError: perShell((i) => massError[i] / volume[i]),
        enclosedMass: cumulative(added),
        enclosedMassError: enclosedMassErrors({ mass: added, squared: steps(sums.squared) }),
        effectiveParticles,
      });
    },
  };
}
