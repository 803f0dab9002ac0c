// Observations as the likelihood reads them.

import type { ColumnTable } from "arquero";
import { extent } from "../../../base/numerics/grids.js";
import { type ObservationChoices, observationChoices } from "../../../files/observations/choices.js";
import {
  type Observations,
  observedDensity,
  observedDispersion,
} from "../../../files/observations/profiles.js";
import { type RingNodes, ringNodes } from "./ring-average.js";

export const DATA_NAMES = ["density", "dispersion"] as const;

export type DataName = (typeof DATA_NAMES)[number];

/** Without rows if it was not observed. */
export interface DataSet {
  readonly radius: Float64Array;
  readonly nodes: RingNodes;
  readonly value: Float64Array;
  readonly error: Float64Array;
  /** The edges of the ring that each row averages over, in kpc, if the table gives them. The inner may be 0. */
  readonly innerRadius?: Float64Array;
  readonly outerRadius?: Float64Array;
  readonly choices?: ObservationChoices;
}

export type Data = Readonly<Record<DataName, DataSet>>;

const NONE = new Float64Array(0);

export function byData<T>(make: (name: DataName) => T): Record<DataName, T> {
  return { density: make("density"), dispersion: make("dispersion") };
}

/** A live χ² asks for the same tables at every move of a slider. */
const checked = byData(() => new WeakMap<ColumnTable, DataSet>());

function dataSetOf(name: DataName, given: ColumnTable | undefined): DataSet {
  if (given === undefined) return { radius: NONE, nodes: ringNodes(NONE), value: NONE, error: NONE };
  let set = checked[name].get(given);
  if (!set) {
    const table = (name === "density" ? observedDensity : observedDispersion)(given);
    const [radius, value, error] = table.columnNames().map((column) => table.column(column) as Float64Array);
    const [innerRadius, outerRadius] = ["innerRadius", "outerRadius"].map(
      (edge) => table.column(edge) as Float64Array | undefined,
    );
    const choices = observationChoices(table);
    set = {
      radius,
      nodes: ringNodes(radius, innerRadius, outerRadius),
      value,
      error,
      innerRadius,
      outerRadius,
      choices,
    };
    checked[name].set(given, set);
  }
  return set;
}

export function dataOf(caller: string, observations: Observations): Data {
  if (observations.density === undefined && observations.dispersion === undefined)
    throw new TypeError(`${caller} needs observations: give density, dispersion or both, each a table.`);
  return byData((name) => dataSetOf(name, observations[name]));
}

/** Of all the observed radii, in kpc. */
export function radiusRange({ density, dispersion }: Data): [number, number] {
  return extent([...extent(density.radius), ...extent(dispersion.radius)].filter(Number.isFinite));
}

/** Of the observed radii and their rings, in kpc. The inner quarter of a disc's radius holds too little to count. */
export function coveredRange(data: Data): [number, number] {
  const ends = DATA_NAMES.flatMap((name) => {
    const { innerRadius = NONE, outerRadius = NONE } = data[name];
    return [
      ...extent(innerRadius.map((edge, row) => Math.max(edge, outerRadius[row] / 4))),
      ...extent(outerRadius),
    ];
  });
  return extent([...radiusRange(data), ...ends.filter(Number.isFinite)]);
}
