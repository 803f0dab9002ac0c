// A result of `fitStars` in words.

import type { Band } from "../../base/numerics/quantiles.js";
import { brief } from "../../base/options.js";
import { alignedLines, figure, type ParameterRow } from "../fit/result.js";
import { FEWEST_EFFECTIVE } from "../search/convergence.js";
import { INNER_ANISOTROPY_SCATTER } from "./galaxy.js";
import type { Problem } from "./problem.js";
import type { FitStarsResult } from "./result.js";

/** Of the derived parameters, for charts. */
const LABELS = {
  dispersion: "σ (km/s)",
  halfLightRadius: "R_h (kpc)",
  massWithinHalfLightRadius: "M(< R_h) (M☉)",
  slopeAtHalfLightRadius: "Slope at R_h",
  metallicity: "Metallicity",
  share: "Share",
};
const WORDS = {
  dispersion: "Dispersion (km/s)",
  halfLightRadius: "Half-light radius (kpc)",
  massWithinHalfLightRadius: "Mass within that radius (M☉)",
  slopeAtHalfLightRadius: "Slope of the density there",
  metallicity: "Metallicity",
  share: "Share of the members",
};
const POPULATIONS: Record<string, string> = { metalRich: "rich", metalPoor: "poor" };

function inWords(names: Record<string, string>, name: string): string {
  const [key, population] = name.split(".").reverse();
  return population ? `${names[key]}, ${POPULATIONS[population]}` : names[key];
}

export const derivedLabel = (name: string): string => inWords(LABELS, name);

export function assumptionsOf({ light, frame, settings }: Problem): string[] {
  return [
    "The galaxy is a sphere in equilibrium, without binaries. Its density is that of all the mass, the stars' included.",
    light
      ? "The light profile is from density, so the choice of stars by position does not matter."
      : "The light profile is from the stars' positions, which are taken to be a fair sample out to the furthest.",
    `The anisotropy changes smoothly with radius. In the centre its prior is 0 ± ${INNER_ANISOTROPY_SCATTER}.`,
    ...(settings.populations > 1
      ? ["The metal-rich stars are the more concentrated, and each population's metallicities are Gaussian."]
      : []),
    ...(frame.motions.length > 1 ? ["Proper motions are used, as if their errors were uncorrelated."] : []),
    ...(settings.centre ? [] : ["Without a centre, no velocity gradient is fitted."]),
  ];
}

function bandText(
  { median, low, high }: Band,
  write: (value: number) => string = (value) => figure(Number(value.toPrecision(3))),
): string[] {
  if (!Number.isNaN(median)) return [write(median), `${write(low)} to ${write(high)}`];
  return ["not measured", low === 0 ? `below ${write(high)}` : `${write(low)} to ${write(high)}`];
}

/** By the scale of Kass & Raftery 1995. */
function coreText({ probability, bayesFactor, radius }: FitStarsResult["core"]): string {
  if (Number.isNaN(probability)) return "These stars cannot tell a cusp from a core.";
  if (Number.isNaN(bayesFactor)) return "What is fixed or bounded decides between a cusp and a core.";
  const odds = Math.max(bayesFactor, 1 / bayesFactor),
    strength = odds > 20 ? "strongly favour" : "favour";
  const limit =
    Math.min(probability, 1 - probability) < 1 / FEWEST_EFFECTIVE
      ? probability < 0.5
        ? "below "
        : "above "
      : "";
  const verdict =
    odds < 3 ? "cannot tell a cusp from a core" : `${strength} ${bayesFactor > 1 ? "a core" : "a cusp"}`;
  return `At ${brief(radius, 2)} kpc the stars ${verdict}: the Bayes factor for a core is ${limit}${brief(bayesFactor, 2)}.`;
}

export function summarise(
  result: Omit<FitStarsResult, "summary">,
  members: number,
  hasDistance: boolean,
): string {
  const derived = (result.parameters.objects() as ParameterRow[]).filter(
    ({ status }) => status === "derived",
  );
  const cells = [
    ["", "Median", Number.isNaN(derived[0].median) ? "Interval or 95% limits" : "68% interval"],
    ...derived.map((row) => [inWords(WORDS, row.name), ...bandText(row)]),
    ...(hasDistance
      ? [
          [
            "log₁₀ J within 0.5° (GeV² cm⁻⁵)",
            ...bandText(result.jFactor(), (value) => Math.log10(value).toFixed(2)),
          ],
        ]
      : []),
  ];
  return [
    `${Math.round(members)} members with velocities, among ${result.choices.stars.rowsUsed} stars`,
    "",
    ...alignedLines(cells),
    "",
    coreText(result.core),
    ...result.assumptions,
    `Posterior: ${result.posterior.numRows()} samples, ${result.converged ? "converged" : "NOT CONVERGED"}`,
    ...result.flags.map(({ message }) => `Flag: ${message}`),
    "",
    `The stars are from ${result.choices.stars.summary}`,
    ...(result.choices.density ? ["", `The density is from ${result.choices.density.summary}`] : []),
  ].join("\n");
}
