// A reconstruction in words.

import { formatNumber } from "../../base/format-number.js";
import type { Band } from "../../base/numerics/quantiles.js";
import { isSame } from "../../base/numerics/same.js";
import { brief, roundTo } from "../../base/options.js";
import { johnston95, mcMillan17, mwPotential2014 } from "../../physics/potentials/hosts.js";
import { describeTerms, type HostTerm, isCentred, isCompanion } from "../../physics/potentials/terms.js";
import type { NumericalDrift } from "./fitted-run.js";
import type { ReconstructionFlag } from "./flags.js";
import type { Settings } from "./options.js";
import { percent, percentWithBand } from "./percent.js";

interface Figures {
  readonly stellarLoss: Band;
  readonly totalLoss: Band;
  readonly pericentre: Band;
  readonly initial: Readonly<Record<string, Band>>;
  readonly effectiveRuns: number;
  readonly flags: readonly ReconstructionFlag[];
}

function hostName(terms: readonly HostTerm[]): string {
  const ready = Object.entries({ mwPotential2014, johnston95, mcMillan17 }).find(([, make]) =>
    isSame(make().terms, terms.filter(isCentred)),
  );
  return ready
    ? [ready[0], ...terms.filter(isCompanion).map(({ name }) => name)].join(" + ")
    : describeTerms(terms);
}

export function summarise(result: Figures, settings: Settings, control: NumericalDrift): string {
  const { dwarf, host, time, density, dispersion, coreRadius } = settings,
    { initial } = result;
  const worded = ({ median, low, high }: Band, unit: string): string =>
    `${figure(median)}${unit}${Number.isNaN(low) || figure(low) === figure(high) ? "" : ` (${figure(low)} to ${figure(high)})`}`;
  const figure = (value: number): string => formatNumber(roundTo(value, value < 1e3 ? 3 : 2));
  const rows = [
    ["Stars lost", percentWithBand(result.stellarLoss)],
    [
      "Lost with no host",
      Number.isNaN(control.loss)
        ? "not known, as no stars fit the runs that have controls"
        : `${percent(control.loss)}; the half-mass radius changes by ${brief(100 * control.swelling, 2)}%`,
    ],
    ["Total mass lost", percentWithBand(result.totalLoss)],
    ["Pericentre", worded(result.pericentre, " kpc")],
    [
      "Initial stars",
      `${worded(initial.stellarMass, " M☉")}, of half-light radius ${worded(initial.halfLightRadius, " kpc")}`,
    ],
    [
      "Initial halo",
      `${worded(initial.haloMass, " M☉")}, of scale radius ${worded(initial.scaleRadius, " kpc")}`,
    ],
  ];
  const centre =
    coreRadius[1] > 0
      ? `a core of ${[...new Set(coreRadius)].join(" to ")} kpc`
      : "a cusp; a core would lose more";
  return [
    `${dwarf.name} over the last ${time} Gyr, from ${settings.runs} runs that count as ${brief(result.effectiveRuns, 2)}. Ranges hold 68%.`,
    "",
    ...rows.map(([name, value]) => `${name.padEnd(19)}${value}`),
    "",
    `Fitted: ${density ? "the density profile" : "the half-light radius"} and ${dispersion ? "the dispersion profile" : "the overall dispersion"}.`,
    `Assumed: the host ${hostName(host.terms)}, with no friction on the dwarf; ${figure(dwarf.stellarMass)} M☉ of bound stars today;`,
    `at the start, round and isotropic Sérsic stars in an NFW halo with ${centre}.`,
    ...result.flags.map(({ message }) => `Flag: ${message}`),
  ].join("\n");
}
