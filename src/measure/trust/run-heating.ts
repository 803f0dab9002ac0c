// The heating of a whole run: a table for each of its galaxies, and what a user could change.

import { type PhasePoint, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import { type Binning, keyOf, type Measurement, type Sums } from "../binning.js";
import { binOf, distanceIn } from "../shells.js";
import { heatingTable, type HeatingTable, withIntruders } from "./heating.js";
import type { SolverErrors, SolverSettings } from "./solver-errors.js";

/** The one galaxy of a run, or a member of a merger, at the start. */
export interface Galaxy {
  /** Its first particle, and the one after its last. */
  readonly rows: readonly [number, number];
  readonly centre: PhasePoint;
  readonly halfMassRadius: number;
}

/** Survives JSON. */
export interface RunHeating {
  readonly galaxies: readonly (Galaxy & { readonly table: HeatingTable })[];
  /** Of the whole run. */
  readonly particles: number;
  /** Missing for another code's run. */
  readonly settings?: SolverSettings;
  /** Where the particles came from: a sphere, which `resolve` takes; another model; or a list, whose length is fixed. */
  readonly sampling: "sphere" | "model" | "given";
}

export function runHeating(
  start: PhaseSpace,
  masses: Float64Array,
  galaxies: readonly Galaxy[],
  { settings, sampling, errors }: Pick<RunHeating, "settings" | "sampling"> & { errors?: SolverErrors },
): RunHeating {
  const alone = galaxies.map(({ rows, centre, halfMassRadius }) => {
    const phaseSpace = phaseSpaceOf((name) => start[name].subarray(...rows));
    return heatingTable({ phaseSpace, centre }, masses.subarray(...rows), halfMassRadius, settings, errors);
  });
  const withTables = galaxies.map((galaxy, k) => ({
    ...galaxy,
    table: galaxies.reduce(
      (table, other, j) => (j === k ? table : withIntruders(table, alone[j], other.halfMassRadius)),
      alone[k],
    ),
  }));
  return { galaxies: withTables, particles: masses.length, settings, sampling };
}

const startingShells = new WeakMap<RunHeating, Measurement<Sums>>();

/** For the first snapshot: each galaxy's mass in the shells of its table, about its own centre, and then outside them. */
export function shellsAtStart(heating: RunHeating): Measurement<Sums> {
  const { galaxies } = heating;
  const each = galaxies[0].table.radius.length + 1;
  const classify = (phaseSpace: PhaseSpace): Binning => {
    const bins = new Int32Array(phaseSpace.x.length).fill(-1);
    for (const [k, { rows, centre, table }] of galaxies.entries()) {
      const distance = distanceIn({ phaseSpace, centre }),
        edges = Float64Array.of(0, ...table.radius, Infinity);
      for (let i = rows[0]; i < rows[1]; i++) bins[i] = k * each + Math.max(0, binOf(edges, distance(i)));
    }
    return { binCount: galaxies.length * each, bins, values: [] };
  };
  // Every component of the run asks for this one binning.
  let binning: Binning | undefined;
  const measurement = startingShells.get(heating) ?? {
    key: keyOf("shellsAtStart"),
    mayBeRough: true,
    classify: ({ phaseSpace }) => (binning ??= classify(phaseSpace)),
    finish: (sums) => sums,
  };
  startingShells.set(heating, measurement);
  return measurement;
}
