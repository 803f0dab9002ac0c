// Our numbers beside the published ones. The accepted ranges allow for the scatter between seeds.

import type { ColumnTable } from "arquero";
import { tableFromRows } from "../../base/column-facts.js";
import { compactStars, extendedStars } from "../../physics/portions/schechter.js";
import type { Component } from "../../simulate/satellite/component.js";
import type { Satellite } from "../../simulate/satellite/satellite.js";
import { BODY_RADIUS, END, SIZES, TAIL_SLOPE } from "./experiment.js";

const PUBLISHED_CENTRE = { x: 31.9, z: -124.8 };
/** Of the tails of models C and E, in km/s. */
const PUBLISHED_DISPERSIONS = { C: { leading: 2.8, trailing: 2.8 }, E: { leading: 3.6, trailing: 3.5 } };

type Range = readonly [number, number];

/**
 * The table `quantity published ours low high accepted` for a finished reference run. A run of fewer than
 * 10⁵ particles is judged by the quick run's wider ranges.
 * @example
 * const accepted = referenceComparison(await referenceRun()).array("accepted");
 */
export function referenceComparison(satellite: Satellite): ColumnTable {
  const bySize = <T>(full: T, quick: T): T => (satellite.particles >= SIZES.full.particles ? full : quick);
  const row = (quantity: string, published: string, ours: number, [low, high]: Range): object => {
    return { quantity, published, ours, low, high, accepted: ours >= low && ours <= high };
  };
  const near = (quantity: string, published: number, ours: number, margin: number): object =>
    row(quantity, String(published), ours, [published - margin, published + margin]);

  const { total } = satellite;
  const compact = satellite.component(compactStars),
    extended = satellite.component(extendedStars);
  const [x, , z] = satellite.centre({ time: END }).position;
  const distance = bySize(1.5, 5),
    miss = Math.hypot(x - PUBLISHED_CENTRE.x, z - PUBLISHED_CENTRE.z);
  const kept = (name: string, component: Component, published: string, range: Range): object => {
    const fraction = component
      .massHistory({ radius: BODY_RADIUS })
      .get("fraction", satellite.times.indexOf(END)) as number;
    return row(`Mass kept within 3 kpc, ${name}`, published, fraction, range);
  };
  const tails = (name: "C" | "E", component: Component): object[] => {
    const measured = component.tails({ time: END, slope: TAIL_SLOPE });
    return (["leading", "trailing"] as const).map((side) => {
      const quantity = `σ of the ${side} tail, ${name} (km/s)`;
      return near(quantity, PUBLISHED_DISPERSIONS[name][side], measured[side].dispersion, bySize(0.25, 0.35));
    });
  };
  return tableFromRows([
    near("Centre, x (kpc)", PUBLISHED_CENTRE.x, x, distance),
    near("Centre, z (kpc)", PUBLISHED_CENTRE.z, z, distance),
    row("Centre, from the published (kpc)", "0", miss, [0, distance]),
    kept("total", total, "just over 0.30", bySize([0.3, 0.345], [0.24, 0.39])),
    kept("C", compact, "about 0.70", bySize([0.7, 0.75], [0.62, 0.79])),
    kept("E", extended, "under 0.30", bySize([0.245, 0.29], [0.17, 0.34])),
    ...tails("C", compact),
    ...tails("E", extended),
  ]);
}
