// The whole atlas as one ECSV table.

import { type Band, sampleBand } from "../../base/numerics/quantiles.js";
import { roundTo } from "../../base/options.js";
import { ecsvPieces, type OutgoingColumn } from "../../files/tables/encode.js";
import { STAR_COUNT_LIMIT } from "../streams/brightness.js";
import { type AtlasEntry, type Findings, FORMAT, type Heading } from "./entry.js";
import { NO_TAILS, type Tails } from "./tails.js";

export const CREDIT: string =
  "The dwarfs' places, motions, sizes, dispersions, luminosities and metallicities are from the Local Volume Database (Pace 2025, arXiv:2411.07424; CC0), " +
  "which cites the paper behind each. Most proper motions rest on ESA's Gaia mission and its consortium, DPAC. " +
  "The method is that of Nipoti, Cherchi, Iorio & Calura 2021 (arXiv:2012.06600).";

/** `low` is the bright end. */
export const brightnessBand = ({ brightness }: Pick<Tails, "brightness">): Band =>
  sampleBand(brightness, brightness.length);

/** The share of the draws whose tails are brighter than `limit`, in mag/arcsec². */
export const chanceAbove = ({ brightness }: Pick<Tails, "brightness">, limit: number): number =>
  brightness.filter((each) => each < limit).length / brightness.length;

/** One for each code. */
export const flagsOf = ({ flags }: Pick<Findings, "flags">): Findings["flags"] => [
  ...new Map(flags.map((flag) => [flag.code, flag])).values(),
];

type Found = Heading & Findings;
type Described<Value> = [unit: string, description: string, value: (entry: Found) => Value | undefined];

const OBSERVED: Record<keyof Heading["observed"], [unit: string, description: string]> = {
  ra: ["deg", "ICRS"],
  dec: ["deg", "ICRS"],
  distance: ["kpc", "From the Sun"],
  halfLightRadius: ["kpc", "Observed, and circularised"],
  stellarMass: ["Msun", "Twice the observed luminosity in V"],
  dispersion: ["km/s", "Observed"],
  dispersionUpperLimit: ["km/s", "Observed, where no dispersion is resolved"],
};

const BANDS: Record<string, Described<Band>> = {
  pericentre: ["kpc", "The closest approach to the Galactic centre since the infall", (e) => e.pericentre],
  totalLoss: ["", "The share of the initial mass that is no longer bound", (e) => e.totalLoss],
  stellarLoss: ["", "The share of the initial stars that is no longer bound", (e) => e.stellarLoss],
  initialMaxCircularSpeed: ["km/s", "V_max at the infall", (e) => e.initial.maxCircularSpeed],
  initialStellarMass: ["Msun", "At the infall", (e) => e.initial.stellarMass],
  tailBrightness: [
    "mag/arcsec2",
    `In V, of the lost stars along the ridge from tailFrom to tailTo; ${NO_TAILS} stands for anything fainter`,
    (e) => brightnessBand(e.tails),
  ],
  tailPositionAngle: ["deg", "Of the leading tail, east of north", (e) => e.tails.positionAngle],
};

const FIGURES: Record<string, Described<number>> = {
  tailChance: [
    "",
    `That the tails are brighter than ${STAR_COUNT_LIMIT} mag/arcsec2`,
    (e) => chanceAbove(e.tails, STAR_COUNT_LIMIT),
  ],
  tailFrom: ["deg", "From the centre", (e) => e.tails.stretch[0]],
  tailTo: ["deg", "From the centre", (e) => e.tails.stretch[1]],
  leadingRa: ["deg", "Where to point for the leading tail", (e) => e.tails.pointings?.leading.ra],
  leadingDec: ["deg", "Where to point for the leading tail", (e) => e.tails.pointings?.leading.dec],
  trailingRa: ["deg", "Where to point for the trailing tail", (e) => e.tails.pointings?.trailing.ra],
  trailingDec: ["deg", "Where to point for the trailing tail", (e) => e.tails.pointings?.trailing.dec],
  effectiveRuns: ["", "How many trials of equal weight the bands rest on", (e) => e.effectiveRuns],
};

export function atlasEcsv(entries: readonly AtlasEntry[]): string {
  const found = <Value>(value: (entry: Found) => Value): (Value | undefined)[] =>
    entries.map((entry) => ("refusal" in entry ? undefined : value(entry)));
  const words = (name: string, description: string, values: unknown[]): OutgoingColumn => ({
    ...{ name, description, values, datatype: "string" },
  });
  const numbers = (
    name: string,
    [unit, description]: string[],
    values: (number | undefined)[],
  ): OutgoingColumn => ({
    ...{ name, description, unit: unit || undefined, datatype: "float64" },
    values: values.map((value) => value && roundTo(value, 7)),
  });
  const columns = [
    words(
      "name",
      "Of the dwarf",
      entries.map(({ name }) => name),
    ),
    ...Object.entries(OBSERVED).map(([name, facts]) =>
      numbers(
        name,
        facts,
        entries.map(({ observed }) => observed[name as keyof typeof OBSERVED]),
      ),
    ),
    ...Object.entries(BANDS).flatMap(([name, [unit, description, band]]) => [
      numbers(
        name,
        [unit, `${description}. The median`],
        found((entry) => band(entry)?.median),
      ),
      numbers(
        `${name}Low`,
        [unit, "The 68% interval's low end"],
        found((entry) => band(entry)?.low),
      ),
      numbers(
        `${name}High`,
        [unit, "The 68% interval's high end"],
        found((entry) => band(entry)?.high),
      ),
    ]),
    ...Object.entries(FIGURES).map(([name, [unit, description, value]]) =>
      numbers(name, [unit, description], found(value)),
    ),
    {
      ...{
        name: "isClosestToday",
        datatype: "bool" as const,
        values: found((entry) => entry.isClosestToday),
      },
      description:
        "Whether the dwarf has never been closer, so that its pericentre is only its present distance",
    },
    words(
      "flags",
      "Reasons to doubt the row",
      found((entry) =>
        flagsOf(entry)
          .map(({ code }) => code)
          .join(" "),
      ),
    ),
    words(
      "refusal",
      "Why the dwarf has no result",
      entries.map((entry) => ("refusal" in entry ? entry.refusal : "")),
    ),
  ];
  const madeBy = [...new Map(entries.map(({ madeBy }) => [JSON.stringify(madeBy), madeBy])).values()];
  return [...ecsvPieces(columns, { format: FORMAT, madeBy, credit: CREDIT })].join("");
}
