// ρ = ∫ f d³v on a grid of radii and latitudes, for one step of the iteration.

import { inBatch } from "../../../base/batches.js";
import { UnphysicalError } from "../../../base/errors.js";
import { sum } from "../../../base/numerics/grids.js";
import { gaussLegendre } from "../../../base/numerics/quadrature.js";
import { checkFiniteMass } from "../spheres/density-table.js";
import type { Affected } from "../spheres/negative.js";
import { DensityGrid, latitudes } from "./density-grid.js";
import type { PhaseSpaceProbe } from "./distribution.js";

/** The grid runs over this much of ln r on either side of the half-mass radius, or until the density has faded. */
const [INWARDS, OUTWARDS] = [5.5, 11];
const FADED = 1e-7;

/** The spacing in ln r, and how many points each other coordinate gets. */
export interface Fineness {
  readonly spacing: number;
  readonly latitudes: number;
  readonly speeds: number;
  readonly forwards: number;
  readonly angles: number;
}

/** Actions cost fifty times more than the energy; and without them, nothing depends on the meridional angle. */
export function finenessFor(usesActions: boolean, resolution: number): Fineness {
  const scaled = (count: number): number => Math.round(count * resolution);
  return usesActions
    ? {
        spacing: 0.35 / resolution,
        latitudes: scaled(5),
        speeds: scaled(16),
        forwards: scaled(4),
        angles: scaled(5),
      }
    : { spacing: 0.1 / resolution, latitudes: scaled(8), speeds: scaled(64), forwards: scaled(8), angles: 1 };
}

export interface FoundDensity {
  readonly grid: DensityGrid;
  /** Where f is negative, in units of the scale radius. It counts as 0 in the density. */
  readonly negative: Affected;
}

function checkMass(shells: readonly number[], spacing: number): void {
  if (!shells.some((mass) => mass > 0)) {
    throw new UnphysicalError(
      "The distribution function is 0 or less on every orbit tried. Energies run from 0 to about 1, and actions are of order 1.",
    );
  }
  const slope = (row: number): number => Math.log(shells[row + 1] / shells[row]) / spacing - 3;
  checkFiniteMass({ inner: slope(1), outer: slope(shells.length - 2) }, 0.05, {
    inner: "Make the distribution function rise less steeply on the most bound orbits.",
    outer: "Make the distribution function fall faster on the least bound orbits, or cut it off.",
  });
}

/** `pause` is awaited after each radius, with the share that is done. */
export async function integrateDensity(
  probe: PhaseSpaceProbe,
  halfMassRadius: number,
  fineness: Fineness,
  pause: (fraction: number) => Promise<void>,
): Promise<FoundDensity> {
  const { spacing, angles } = fineness;
  const polar = latitudes(fineness.latitudes),
    speeds = gaussLegendre(fineness.speeds),
    forwards = gaussLegendre(fineness.forwards);
  let missing = 0;
  const densityAt = (radius: number, cosine: number, weight: number): number => {
    probe.goTo(radius, cosine);
    let total = 0;
    for (let i = 0; i < speeds.points.length; i++) {
      const atSpeed = (speeds.weights[i] * probe.setSpeed(speeds.points[i])) / angles;
      for (let j = 0; j < forwards.points.length; j++) {
        for (let k = 0; k < angles; k++) {
          // Reversing the meridional velocity changes no integral, so half a turn is enough.
          probe.setDirection(forwards.points[j], (Math.PI * (k + 0.25)) / angles);
          for (let sense = 0; sense < 2; sense++, probe.reverse()) {
            const part = atSpeed * forwards.weights[j] * probe.value();
            if (part > 0) total += part;
            else missing -= weight * part;
          }
        }
      }
    }
    return total;
  };

  // The radii are multiples of the spacing, so that they stay put from one step to the next.
  const first = spacing * Math.round((Math.log(halfMassRadius) - INWARDS) / spacing);
  const most = Math.ceil((INWARDS + OUTWARDS) / spacing);
  const rows: number[][] = [],
    shells: number[] = [],
    negatives: number[] = [];
  const radiusOf = (row: number): number => Math.exp(first + row * spacing);
  for (let row = 0, peak = 0; row < most; row++) {
    const densities = inBatch("integrals", () => {
      missing = 0;
      return Array.from(polar.points, (cosine, k) => densityAt(radiusOf(row), cosine, polar.weights[k]));
    });
    rows.push(densities);
    shells.push(
      rows[row].reduce((total, value, k) => total + polar.weights[k] * value, 0) * radiusOf(row) ** 3,
    );
    negatives.push(missing * radiusOf(row) ** 3);
    peak = Math.max(peak, shells[row]);
    await pause(row / most);
    if (row > 3 && shells[row] + negatives[row] < FADED * peak) break;
  }
  checkMass(shells, spacing);

  const mass = sum(shells),
    counts = (value: number): boolean => value > 1e-4 * sum(negatives);
  return {
    grid: new DensityGrid({ first, spacing, rows: rows.map((row) => row.map((value) => value / mass)) }),
    negative: {
      share: sum(negatives) / mass,
      from: negatives[0] > 0 ? 0 : radiusOf(negatives.findIndex(counts)),
      to: radiusOf(negatives.findLastIndex(counts)),
    },
  };
}
