// The figures that show what portions do before any tide acts.

import { table } from "arquero";
import { linearGrid, logGrid } from "../../base/numerics/grids.js";
import { mapValues } from "../../base/records.js";
import { inEquilibrium } from "../../measure/equilibrium/equilibrium.js";
import { hernquist } from "../../physics/models/spheres/spheres.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { interpolatePortions } from "../../physics/portions/interpolate.js";
import type { Portion } from "../../physics/portions/portion.js";
import { compactStars, extendedStars, schechter } from "../../physics/portions/schechter.js";
import { lineChart } from "../charts/lines.js";
import { densityChart, portionChart } from "../charts/profiles.js";
import { chartGrid, type ChartSpec } from "../charts/spec.js";

const VARIED = {
  alpha: [0.5, 2, 4],
  beta: [1, 4, 12],
  amplitude: [0.1, 0.3, 0.9],
  energyScale: [0.5, 0.7, 0.9],
};

/** A grid of charts that are listed column by column. */
export function chartColumns(columns: readonly ChartSpec[][], title?: string): ChartSpec {
  const byRow = columns[0].flatMap((_, row) => columns.map((charts) => charts[row]));
  return chartGrid(byRow, { columns: columns.length, title });
}

/** P, f and ρ in an untruncated Hernquist sphere, with a column for each parameter. */
export function portionGallery(): ChartSpec {
  const model = hernquist({ mass: 1, scaleRadius: 1 });
  const base = schechter({ alpha: 2, beta: 4, amplitude: 0.3, energyScale: 0.7 });
  const energy = linearGrid(0.005, 0.995, 199),
    radii = logGrid(1e-3, 100, 101);
  const size = { width: 220, height: 170 };
  const columns = (Object.keys(VARIED) as (keyof typeof VARIED)[]).map((name) => {
    const { label: symbol } = base.parameters[name];
    const portions = Object.fromEntries(
      VARIED[name].map((value) => [`${symbol} = ${value}`, base.with({ [name]: value })]),
    );
    const components = {
      ...mapValues(portions, (portion) => inEquilibrium(model, portion)),
      total: inEquilibrium(model),
    };
    const distributions = mapValues(components, (component) =>
      table({ energy, f: energy.map((value) => component.distributionFunction(value)) }),
    );
    const densities = mapValues(components, (component) =>
      table({ radius: radii, density: radii.map((radius) => component.density(radius)) }),
    );
    return [
      portionChart(portions, {
        ...size,
        legend: "none",
        title: `Varying ${symbol}`,
        y: { title: "P★", domain: [0, 0.45] },
      }),
      lineChart(distributions, {
        ...size,
        legend: "top-left",
        x: { column: "energy", title: "E (GM/a)", domain: [0, 1] },
        y: { column: "f", title: "f★ (G = M = a = 1)", scale: "log", domain: [1e-7, 1e4] },
      }),
      densityChart(densities, {
        ...size,
        legend: "none",
        x: { title: "r / a" },
        y: { title: "ρ★ (M / a³)", domain: [1e-9, 1e3] },
      }),
    ];
  });
  const title = "Schechter portions of a Hernquist sphere, about α = 2, β = 4, A = 0.3, E₀ = 0.7";
  return chartColumns(columns, title);
}

/** `count` portions from model C to model E. */
export function family(count: number): Portion[] {
  return Array.from(linearGrid(0, 1, count), (q) => interpolatePortions(compactStars, extendedStars, q));
}

export function familyDensities(model: SphericalModel): ChartSpec {
  const curves = family(5).map((portion, i) => {
    const stars = inEquilibrium(model, portion);
    const name = i === 0 ? " (C)" : i === 4 ? " (E)" : "";
    return { label: `r½ = ${stars.halfMassRadius().toFixed(2)} kpc${name}`, table: stars.densityProfile() };
  });
  return densityChart(curves, {
    title: "Initial stellar density",
    legend: "bottom-left",
    y: { domain: [1, 1e9] },
  });
}
