// From the laboratory's five numbers to a satellite, and to the code that makes the same one in a notebook.

import { cachedByContent } from "../../../base/cache.js";
import { formatNumber } from "../../../base/format-number.js";
import { isSame } from "../../../base/numerics/same.js";
import { cross, norm, unit } from "../../../base/numerics/vectors.js";
import type { PhasePoint, Vector } from "../../../base/particles.js";
import { mapValues } from "../../../base/records.js";
import { GYR_PER_KPC_PER_KMS } from "../../../base/units.js";
import {
  doublePowerLaw,
  type DoublePowerLawOptions,
  hernquist,
  type HernquistOptions,
} from "../../../physics/models/spheres/spheres.js";
import { johnston95 } from "../../../physics/potentials/hosts.js";
import { orbit } from "../../../physics/potentials/orbit.js";
import { withDefaults } from "../../../simulate/stepping/settings.js";
import { END, referenceExperiment } from "../../reference/experiment.js";
import type { State } from "../fragment.js";
import { PARTICLES, type Setup, SNAPSHOTS } from "./setup.js";

export const PARAMETERS = {
  haloMass: { label: "M", min: 1e7, max: 2e9, scale: "log", effect: "The dwarf's whole mass (M☉)" },
  haloRadius: { label: "a", min: 0.5, max: 4, scale: "log", effect: "Its scale radius (kpc)" },
  innerSlope: { label: "γ", min: 0, max: 1.3, step: 0.05, effect: "ρ ∝ r^−γ inside: 0 is a core, 1 a cusp" },
  pericentre: {
    label: "r₋",
    min: 10,
    max: 200,
    scale: "log",
    effect: "Pericentre: the nearest approach (kpc)",
  },
  apocentre: {
    label: "r₊",
    min: 10,
    max: 200,
    scale: "log",
    effect: "Apocentre: the greatest distance (kpc)",
  },
} as const;

export const RANGES = Object.entries(PARAMETERS).map(([name, { min, max }]) => ({ name, min, max }));

export type Experiment = Readonly<Record<keyof typeof PARAMETERS, number>>;

const PUBLISHED: Experiment = {
  haloMass: 4.5e7,
  haloRadius: 0.9,
  innerSlope: 1,
  pericentre: 61.1,
  apocentre: 143,
};

export const PRESETS: Readonly<Record<string, Experiment>> = {
  "The published satellite": PUBLISHED,
  "The same, with a core": { ...PUBLISHED, innerSlope: 0 },
  "A plunging orbit": { ...PUBLISHED, haloMass: 2e8, pericentre: 20, apocentre: 120 },
  "Heavy and close": { haloMass: 1.5e9, haloRadius: 2.2, innerSlope: 1, pericentre: 25, apocentre: 80 },
  "A circular orbit": { ...PUBLISHED, pericentre: 70, apocentre: 70 },
};

/** Of the published model, in scale radii. */
const TRUNCATION = 17 / 0.9;

const scaled = (direction: Vector, length: number): Vector =>
  direction.map((part) => Number((length * part).toFixed(3))) as unknown as Vector;

/** At apocentre, in the plane of the published orbit. That orbit itself starts where the paper's does, just past apocentre. */
function orbitStart({ pericentre, apocentre }: Experiment): PhasePoint {
  const { position, velocity } = referenceExperiment().satellite;
  if (pericentre === PUBLISHED.pericentre && apocentre === PUBLISHED.apocentre)
    return { position, velocity } as PhasePoint;
  const host = johnston95(),
    outwards = unit(position as Vector);
  const forwards = unit(cross(cross(outwards, velocity as Vector), outwards)),
    start = scaled(outwards, apocentre);
  // In a spherical host, energy and angular momentum give the speed.
  const speedFor = (nearest: number): number => {
    const inner = Math.min(nearest, 0.999 * apocentre);
    const drop = host.potential(start) - host.potential(outwards.map((part) => part * inner));
    return Math.sqrt((2 * drop) / ((apocentre / inner) ** 2 - 1));
  };
  // The disc makes the first pericentre miss by a few percent, which one correction takes up.
  const until = (4 * apocentre * GYR_PER_KPC_PER_KMS) / Math.sqrt(apocentre * norm(host.acceleration(start)));
  const trial = orbit({
    host,
    position: start,
    velocity: scaled(forwards, speedFor(pericentre)),
    until,
    samples: 2,
  });
  const reached = trial.pericentres[0]?.radius ?? pericentre;
  return { position: start, velocity: scaled(forwards, speedFor(pericentre ** 2 / reached)) };
}

function modelOptions({ haloMass: mass, haloRadius: scaleRadius, innerSlope }: Experiment): object {
  const truncationRadius = Number((TRUNCATION * scaleRadius).toPrecision(3));
  return { mass, scaleRadius, truncationRadius, ...(innerSlope !== 1 && { innerSlope, outerSlope: 4 }) };
}

/** A new orbit keeps its halo, whose distribution function is slow to find. */
const modelOf = cachedByContent(2, (options: object) =>
  "innerSlope" in options
    ? doublePowerLaw(options as DoublePowerLawOptions)
    : hernquist(options as HernquistOptions),
);

function nameOf(values: Experiment): string {
  const preset = Object.keys(PRESETS).find((name) => isSame(PRESETS[name], values));
  const { haloMass, haloRadius, innerSlope, pericentre, apocentre } = values;
  return (
    preset ??
    `M = ${formatNumber(haloMass)} M☉, a = ${haloRadius} kpc, γ = ${innerSlope}, orbit from ${pericentre} to ${apocentre} kpc,`
  );
}

/**
 * With `steps: "long"`, particles outside the centre take twice the default step. An address that gives a halo and no
 * `steps` is from release 4a5ab68, which took the default.
 */
export function experiment(given: State): Setup {
  const asked = mapValues(
    PUBLISHED,
    (value, name) => (given[name] as number | undefined) ?? value,
  ) as Experiment;
  const values = { ...asked, apocentre: Math.max(asked.pericentre, asked.apocentre) },
    steps = given.steps ?? ("haloMass" in given ? "default" : "long");
  const halo = modelOptions(values);
  return {
    values: { ...values, steps },
    settings: [...RANGES, { name: "steps", words: ["long", "default"] }],
    name: nameOf(values),
    until: END,
    make() {
      const system = {
          model: modelOf(halo),
          host: johnston95(),
          ...orbitStart(values),
          particles: PARTICLES,
        },
        evolve = { until: END, ...SNAPSHOTS };
      return {
        satellite: { ...system, friction: false },
        evolve:
          steps === "long" ? { ...evolve, timeStep: 2 * withDefaults(system, evolve).timeStep } : evolve,
      };
    },
    write(program, stars) {
      const model = program.call("innerSlope" in halo ? "doublePowerLaw" : "hernquist", { ...halo });
      const options = {
        model,
        host: program.call("johnston95"),
        ...orbitStart(values),
        particles: PARTICLES,
      };
      return {
        satellite: program.define("satellite", program.call("Satellite", options)),
        portion: program.call("schechter", stars.values),
      };
    },
  };
}
