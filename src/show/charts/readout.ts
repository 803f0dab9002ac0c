// The numbers that an explorer prints beside its charts.

import { formatNumber } from "../../base/format-number.js";
import { massWithin } from "../../measure/mass.js";
import type { Measured } from "../../measure/measured.js";
import { measureTails, type Overview } from "./overview.js";

/** Of the mass. A smooth portion leaves a trace on every particle, and a trace has a dispersion too. */
const FAINTEST_TAILS = 1e-5;

/** Pairs of a name and its value as text, for one population at one time. */
export function readout(overview: Overview, stars: Measured, time: number): [string, string][] {
  const { leading, trailing } = measureTails(stars, overview, time);
  const { fraction: kept, mass } = stars.measure("readout", massWithin(overview.radius), time);
  const hasTails = mass < (1 - FAINTEST_TAILS) * stars.mass;
  const withUnit = (value: number, unit: string): string =>
    Number.isFinite(value) ? `${formatNumber(value)} ${unit}` : "–";
  return [
    ["Stellar mass", withUnit(stars.mass, "M☉")],
    ["Initial half-mass radius", withUnit(stars.halfMassRadius({ time: "first" }), "kpc")],
    [
      `Mass lost from ${overview.radius} kpc`,
      Number.isFinite(kept) ? `${(100 * (1 - kept)).toFixed(1).replace("-0.0", "0.0")}%` : "–",
    ],
    ["σ tail, leading", withUnit(hasTails ? leading.dispersion : NaN, "km/s")],
    ["σ tail, trailing", withUnit(hasTails ? trailing.dispersion : NaN, "km/s")],
    ["Effective particles", Math.round(stars.effectiveParticles).toLocaleString("en")],
  ];
}
