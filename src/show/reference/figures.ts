// The nine figures of the reference experiment.

import { type ColumnTable, table } from "arquero";
import { logGrid } from "../../base/numerics/grids.js";
import { mapValues } from "../../base/records.js";
import { inEquilibrium } from "../../measure/equilibrium/equilibrium.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { compactStars, extendedStars } from "../../physics/portions/schechter.js";
import type { Component } from "../../simulate/satellite/component.js";
import type { Satellite } from "../../simulate/satellite/satellite.js";
import { type Curve, lineChart } from "../charts/lines.js";
import { colourDomain, mapChart } from "../charts/map.js";
import {
  densityChart,
  dispersionChart,
  enclosedMassChart,
  massHistoryChart,
  tailChart,
} from "../charts/profiles.js";
import { chartGrid, type ChartSpec } from "../charts/spec.js";
import { BODY_RADIUS, END, SIZES, TAIL_SLOPE } from "./experiment.js";
import { chartColumns, family, familyDensities, portionGallery } from "./portion-figures.js";

type Components = Readonly<Record<string, Component>>;

const at = (time: number): string => `t = ${time} Gyr`;

function maps(components: Components, detail: number): ChartSpec {
  const panels = Object.entries(components).flatMap(([label, component]) =>
    [4, 8, END].map((time) => ({
      title: `${label}, ${at(time)}`,
      map: component.surfaceDensityMap({ time, about: "host", width: 400, pixels: 80 * detail }),
      inset: component.surfaceDensityMap({ time, width: 3, pixels: 14 * detail }),
    })),
  );
  const domain = colourDomain(panels.flatMap(({ map, inset }) => [map, inset]));
  const charts = panels.map(({ title, map, inset }, i) =>
    mapChart(map, { title, inset, domain, colourBar: i % 3 === 2 }),
  );
  return chartGrid(charts, { columns: 3 });
}

/** A curve for each component at each time. */
function curvesAt(
  components: Components,
  times: number[],
  measure: (component: Component, time: number) => ColumnTable,
): Curve[] {
  return Object.entries(components).flatMap(([label, component]) =>
    times.map((time) => ({ label, style: at(time), table: measure(component, time) })),
  );
}

function starsAndDarkMatter(models: Components, edges: Float64Array): ChartSpec {
  const columns = Object.entries(models).map(([title, stars], i) => {
    const parts = { stars, "dark matter": stars.complement() };
    const curves = curvesAt(parts, [0, 4, 8, END], (part, time) => part.densityProfile({ time, edges }));
    const shared = { errors: false, legend: i === 1 ? "right" : "none" };
    return [
      densityChart(curves, { title, ...shared, y: { domain: [1, 5e8] } }),
      enclosedMassChart(curves, { ...shared, y: { domain: [1e3, 6e7] } }),
    ];
  });
  return chartColumns(columns);
}

function familyTrends(satellite: Satellite, model: SphericalModel): ChartSpec {
  const members = family(9).map((portion) => satellite.component(portion));
  const size = members.map(({ portion }) => inEquilibrium(model, portion).halfMassRadius());
  const lost = [5, END].map((time) => ({
    label: `by ${time} Gyr`,
    table: table({
      size,
      lost: members.map((member) => 1 - member.massWithin(BODY_RADIUS, time).mass / member.mass),
    }),
  }));
  const tails = members.map((member) => member.tails({ time: END, slope: TAIL_SLOPE }));
  const dispersions = (["leading", "trailing"] as const).map((label) => ({
    label,
    table: table({
      size,
      sigma: tails.map((pair) => pair[label].dispersion),
      sigmaError: tails.map((pair) => pair[label].dispersionError),
    }),
  }));
  const shared = {
    x: { column: "size", title: "Initial stellar half-mass radius (kpc)", domain: [0.4, 1.5] },
    points: true,
    legend: "top-left",
  } as const;
  return chartGrid([
    lineChart(lost, {
      ...shared,
      y: { column: "lost", title: "Share of the stars beyond 3 kpc", domain: [0, 1] },
    }),
    lineChart(dispersions, {
      ...shared,
      y: { column: "sigma", title: "Tail dispersion at 12 Gyr (km/s)", domain: [2.2, 4.4] },
    }),
  ]);
}

/**
 * The nine figures of a finished reference run, by a name that suits a file.
 * @example
 * const figures = referenceFigures(await referenceRun());
 * await saveChart(figures["2-total-density"], "total-density.svg");
 */
export function referenceFigures(satellite: Satellite): Record<string, ChartSpec> {
  const { model, total } = satellite;
  if (!(model instanceof SphericalModel))
    throw new TypeError("referenceFigures needs a run made from referenceExperiment().");
  const stars = {
    "model C": satellite.component(compactStars),
    "model E": satellite.component(extendedStars),
  };
  const detail = satellite.particles >= SIZES.full.particles ? 2 : 1;
  const edges = logGrid(0.1 / detail, 30, 8 + 8 * detail),
    rings = logGrid(0.1 / detail, 5, 4 + 7 * detail);
  const bodies = curvesAt(stars, [END, 0], (part, time) => part.projectedProfile({ time, edges: rings }));
  const histories = mapValues({ ...stars, total }, (part) => part.massHistory({ radius: BODY_RADIUS }));
  const tails = mapValues(stars, (part) => part.tails({ time: END, slope: TAIL_SLOPE }));
  return {
    "1-portions": portionGallery(),
    "2-total-density": densityChart(
      [0, END].map((time) => ({ label: at(time), table: total.densityProfile({ time, edges }) })),
      { title: "Total density", legend: "top-right" },
    ),
    "3-maps": maps({ total, ...stars }, detail),
    "4-mass-history": massHistoryChart(histories, { title: "Mass within 3 kpc", legend: "bottom-left" }),
    "5-stars-and-dark-matter": starsAndDarkMatter(stars, edges),
    "6-body-dispersion": dispersionChart(bodies, { title: "Dispersion of the body" }),
    "7-tail-dispersion": tailChart(tails, { title: "Dispersion of the tails at 12 Gyr" }),
    "8-family-density": familyDensities(model),
    "9-family-trends": familyTrends(satellite, model),
  };
}
