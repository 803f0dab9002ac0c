// A reconstruction in words.

import { formatNumber } from "../../base/format-number.js";
import type { Band } from "../../base/numerics/quantiles.js";
import { isSame } from "../../base/numerics/same.js";
import { brief, roundTo } from "../../base/options.js";
import type { Diagnostic } from "../../base/warnings.js";
import { johnston95, mcMillan17, mwPotential2014 } from "../../physics/potentials/hosts.js";
import { describeTerms, type HostTerm, isCentred, isCompanion } from "../../physics/potentials/terms.js";
import type { Posterior } from "./bands.js";
import type { Heating } from "./controls.js";
import { describeDatum } from "./data.js";
import type { Range } from "./options.js";
import { percent, percentWithBand } from "./percent.js";
import type { PooledPosterior } from "./posterior.js";
import { PRIOR_NAMES } from "./priors.js";
import { ANSWERS, type Variant } from "./sensitivity.js";

export function hostName(terms: readonly HostTerm[]): string {
  const ready = Object.entries({ mwPotential2014, johnston95, mcMillan17 }).find(([, make]) =>
    isSame(make().terms, terms.filter(isCentred)),
  );
  return ready
    ? [ready[0], ...terms.filter(isCompanion).map(({ name }) => name)].join(" + ")
    : describeTerms(terms);
}

const figure = (value: number): string => formatNumber(roundTo(value, value < 1e3 ? 3 : 2));

export const worded = ({ median, low, high }: Band, unit: string): string =>
  `${figure(median)}${unit}${Number.isNaN(low) || figure(low) === figure(high) ? "" : ` (${figure(low)} to ${figure(high)})`}`;

const spanned = ([min, max]: Range): string =>
  [...new Set([min, max].map((end) => (end < 1e3 ? brief(end, 3) : figure(end))))].join(" to ");

/** The heading, the bands and any `more` rows, what was `assumed`, and the flags. */
export function summaryText(
  heading: string,
  { stellarLoss, totalLoss, pericentre, initial }: Posterior,
  more: readonly string[][],
  assumed: readonly string[],
  flags: readonly Diagnostic[],
): string {
  const rows = [
    ["Stars lost", percentWithBand(stellarLoss)],
    ["Total mass lost", percentWithBand(totalLoss)],
    ["Pericentre", worded(pericentre, " kpc")],
    [
      "Initial stars",
      `${worded(initial.stellarMass, " M☉")}, of half-light radius ${worded(initial.halfLightRadius, " kpc")}`,
    ],
    [
      "Initial halo",
      `${worded(initial.haloMass, " M☉")}, of scale radius ${worded(initial.scaleRadius, " kpc")}`,
    ],
    ["Initial V_max", worded(initial.maxCircularSpeed, " km/s")],
    ...more,
  ];
  const lines = rows.map(([name, value]) => `${name.padEnd(19)}${value}`);
  return [
    `${heading} Ranges hold 68%.`,
    "",
    ...lines,
    "",
    ...assumed,
    ...flags.map(({ message }) => `Flag: ${message}`),
  ].join("\n");
}

/** In the words of Kass & Raftery 1995. A few hundred trials cannot tell a factor beyond 100. */
function coreVerdict({ core: { bayesFactor }, isThin }: Posterior): string {
  if (isThin) return "too few trials count to tell";
  const [factor, winner] = bayesFactor >= 1 ? [bayesFactor, "a core"] : [1 / bayesFactor, "a cusp"];
  if (factor < 3) return `the data cannot tell (a Bayes factor of ${brief(bayesFactor, 2)} for a core)`;
  return `${factor < 20 ? "some" : "strong"} evidence for ${winner} (a Bayes factor of ${factor > 100 ? "over 100" : brief(factor, 2)})`;
}

function largestEffect({ words, change, answer, posterior }: Variant): string {
  const { median } = ANSWERS[answer](posterior);
  const result =
    answer === "maxCircularSpeed"
      ? `V_max is ${figure(median)} km/s`
      : `${percent(median)} of the ${answer === "totalLoss" ? "mass is" : "stars are"} lost`;
  return `${words}: with ${change}, ${result}`;
}

export function summarise(
  posterior: PooledPosterior,
  heating: Heating,
  variants: readonly Variant[],
  flags: readonly Diagnostic[],
): string {
  const { settings, trials } = posterior.pool,
    { dwarf, host, hostMass, lmcMass, coreRadius, priors, data } = settings;
  const more = [
    coreRadius ? [] : ["Cusp or core", coreVerdict(posterior)],
    variants.length > 0 ? ["Depends most on", largestEffect(variants[0])] : [],
    [
      "With no tides",
      Number.isNaN(heating.swelling)
        ? "not known"
        : `the stars' size changes by ${brief(100 * heating.swelling, 2)}%`,
    ],
  ];
  const levels = (values: readonly number[]): string => spanned([values[0], values[values.length - 1]]);
  const centre = !coreRadius
    ? "a cusp or a core"
    : coreRadius[1] > 0
      ? `a core of ${spanned(coreRadius)} kpc`
      : "a cusp";
  const used = PRIOR_NAMES.flatMap((name) => (priors[name] ? `${name} (${priors[name].scatter} dex)` : []));
  return summaryText(
    `${dwarf.name} over the last ${spanned(settings.lookbackTime)} Gyr, from ${trials.length} trials that count as ${brief(posterior.effectiveRuns, posterior.effectiveRuns < 100 ? 2 : 3)}.`,
    posterior,
    more.filter((row) => row.length > 0),
    [
      `Fitted: ${data.figures.map(describeDatum).join(", ")}, and ${figure(dwarf.stellarMass)} M☉ of stars; seen within ${brief(data.aperture, 2)} half-light radii.`,
      `Priors: ${used.join(", ") || "none"}.`,
      `Assumed: the host ${hostName(host.terms)}, with ${levels(hostMass)} times its halo's mass${lmcMass ? `, an LMC of ${levels(lmcMass)} M☉` : ""} and ${settings.friction ? "" : "no "}friction;`,
      `at the infall, round and isotropic Sérsic stars in an NFW halo with ${centre}.`,
    ],
    flags,
  );
}
