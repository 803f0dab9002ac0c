// The numbers beside an explorer's charts. A number and its curve are shown together, or both give way to the reason why not.

import { formatNumber } from "../../base/format-number.js";
import { massWithin } from "../../measure/mass.js";
import type { Measured } from "../../measure/measured.js";
import type { Tail } from "../../measure/projected.js";
import { FEWEST_PARTICLES } from "../../measure/statistics.js";
import { reachOfMassWithin } from "../../measure/trust/trust.js";
import { measureTails, type Overview } from "../charts/overview.js";
import { escapeHtml, grid, type Shown } from "../display/html.js";

/** Of the mass. A smooth portion leaves a trace on every particle, and a trace has a dispersion too. */
const FAINTEST_TAILS = 1e-5;
/** With less of the stars inside the radius at the start, those that pass through it swamp any loss. */
const LEAST_INSIDE = 0.1;
/** Effective particles. With fewer, a mass or a size is uncertain by a third. */
const FEWEST = 10;
/** A smaller loss rounds to 0.0%. */
const LEAST_LOSS = 5e-4;
const TOO_FEW = "too few particles";

export interface Figure {
  readonly name: string;
  /** The value with its unit, or the reason why there is none. */
  readonly text: string;
  readonly isReason: boolean;
}

/** Of one population at one time. */
export interface Readout {
  readonly figures: readonly Figure[];
  /** The reason against each curve that must not be drawn. */
  readonly withheld: Readonly<Record<"massLoss" | "leading" | "trailing", string | undefined>>;
  /** What keeps the figures from seeming to contradict each other. */
  readonly remark: string | undefined;
}

const figure = (name: string, reason: string | undefined, value: string): Figure => ({
  name,
  text: reason ?? value,
  isReason: reason !== undefined,
});

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function lossText(lost: number): string {
  if (lost <= -LEAST_LOSS) return `none: ${percent(-lost)} gained`;
  return lost < LEAST_LOSS ? "under 0.1%" : lost > 1 - LEAST_LOSS ? "over 99.9%" : percent(lost);
}

/** Whether σ_tail² = Σ σ² Σ / Σ Σ rests mostly on rings that its chart draws. A line takes two neighbouring rings. */
function restsOnCurve({ profile }: Tail): boolean {
  const [density, sigma, particles] = ["surfaceDensity", "dispersion", "effectiveParticles"].map(
    (name) => profile.column(name) as Float64Array,
  );
  const isPoint = (ring: number): boolean => particles[ring] >= FEWEST_PARTICLES && sigma[ring] >= 0;
  const side = (ring: number): number => (isPoint(ring) && (isPoint(ring - 1) || isPoint(ring + 1)) ? 1 : -1);
  const lead = (power: number): number =>
    sigma.reduce(
      (sum, value, ring) => (value >= 0 ? sum + side(ring) * density[ring] * value ** power : sum),
      0,
    );
  return lead(0) > 0 && lead(2) > 0;
}

/** It takes the same measurements whatever the stars, since a stored page holds only those that it has seen taken. */
export function readout(overview: Overview, stars: Measured, time: number, isDisrupted: boolean): Readout {
  const { radius } = overview,
    { mass: whole, effectiveParticles, run } = stars;
  const [first, now] = [run.times[0], time].map((at) => stars.measure("readout", massWithin(radius), at));
  const tails = measureTails(stars, overview, time),
    size = stars.halfMassRadius({ time: "first" });

  const ofAll = effectiveParticles >= FEWEST ? undefined : whole > 0 ? TOO_FEW : "no stars";
  const ofInside = (first.mass / first.massError) ** 2 >= FEWEST ? undefined : TOO_FEW;
  const massLoss = ofAll ?? (first.mass < LEAST_INSIDE * whole ? "the stars start further out" : ofInside);
  const [leading, trailing] = [tails.leading, tails.trailing].map((tail) => {
    if (!run.feelsTides) return "no host";
    if (ofAll || isDisrupted) return ofAll ?? "no dwarf is left";
    if (now.mass >= (1 - FAINTEST_TAILS) * whole) return "no tails";
    return restsOnCurve(tail) ? undefined : TOO_FEW;
  });

  const lost = 1 - now.fraction,
    doubt = stars.trust.finding(time, reachOfMassWithin(radius, now, whole)) ? ", unresolved" : "";
  const remarks = [
    isDisrupted &&
      now.fraction >= LEAST_LOSS &&
      `Unbound debris still puts ${percent(now.fraction)} of the initial mass within ${radius} kpc.`,
    lost < LEAST_LOSS &&
      !(leading && trailing) &&
      `With so little lost, the tails are mostly the outskirts beyond ${radius} kpc.`,
  ];
  return {
    figures: [
      figure("Stellar mass at the start", ofAll, `${formatNumber(whole)} M☉`),
      figure("Initial half-mass radius", ofAll, `${formatNumber(size)} kpc`),
      figure(
        `Mass lost from ${radius} kpc`,
        massLoss ?? (isDisrupted ? "all is unbound" : undefined),
        lossText(lost) + doubt,
      ),
      figure("σ tail, leading", leading, `${formatNumber(tails.leading.dispersion)} km/s`),
      figure("σ tail, trailing", trailing, `${formatNumber(tails.trailing.dispersion)} km/s`),
      figure("Effective particles", undefined, Math.round(effectiveParticles).toLocaleString("en")),
    ],
    withheld: { massLoss, leading, trailing },
    remark: massLoss ? undefined : remarks.find((remark) => remark !== false),
  };
}

/** A row for each population. Values that are `isRough` get a ≈. */
export function readoutTable(readouts: Readonly<Record<string, Readout>>, isRough: boolean): Shown {
  const all = Object.entries(readouts);
  const rows = all.map(([label, { figures }]) => [
    ...(all.length > 1 ? [figure("", undefined, label)] : []),
    ...figures.map((one) => (isRough && !one.isReason ? { ...one, text: `≈ ${one.text}` } : one)),
  ]);
  const names = rows[0].map(({ name }) => name);
  const cell = ({ text, isReason }: Figure): string =>
    `<td>${isReason ? `<em>${escapeHtml(text)}</em>` : escapeHtml(text)}</td>`;
  const head = names.map((name) => `<th>${escapeHtml(name)}</th>`).join(""),
    body = rows.map((row) => `<tr>${row.map(cell).join("")}</tr>`).join("");
  return {
    html: `<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`,
    text: grid([names, ...rows.map((row) => row.map(({ text }) => text))]).text,
  };
}
