// From the laboratory's five numbers to a satellite, and to the code that makes the same one in a notebook.

import { cross, norm, unit } from "../../../base/numerics/vectors.js";
import type { PhasePoint, Vector } from "../../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../../base/units.js";
import { doublePowerLaw, hernquist } from "../../../physics/models/spheres/spheres.js";
import type { Portion } from "../../../physics/portions/portion.js";
import { johnston95 } from "../../../physics/potentials/hosts.js";
import { orbit } from "../../../physics/potentials/orbit.js";
import type { SatelliteOptions } from "../../../simulate/runs/options.js";
import { END, referenceExperiment } from "../../reference/experiment.js";
import type { Camera } from "../../view/camera.js";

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

export const EVOLVE = { until: END, snapshotEvery: 0.25, gravity: "expansion" } as const;
export const PARTICLES = 20_000;
/** Of the published model, in scale radii. */
const TRUNCATION = 17 / 0.9;

const scaled = (direction: Vector, length: number): Vector =>
  direction.map((part) => Number((length * part).toFixed(3))) as unknown as Vector;

/** At apocentre, in the plane of the published orbit. That orbit itself starts where the paper's does, just past apocentre. */
function orbitStart({ pericentre, apocentre }: Experiment): Record<keyof PhasePoint, readonly number[]> {
  const { position, velocity } = referenceExperiment().satellite;
  if (pericentre === PUBLISHED.pericentre && apocentre === PUBLISHED.apocentre) return { position, velocity };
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

function modelOptions({
  haloMass: mass,
  haloRadius: scaleRadius,
}: Experiment): Parameters<typeof hernquist>[0] {
  return { mass, scaleRadius, truncationRadius: Number((TRUNCATION * scaleRadius).toPrecision(3)) };
}

export function satelliteOptions(experiment: Experiment): SatelliteOptions {
  const { innerSlope } = experiment,
    options = modelOptions(experiment);
  const model =
    innerSlope === 1 ? hernquist(options) : doublePowerLaw({ ...options, innerSlope, outerSlope: 4 });
  return { model, host: johnston95(), ...orbitStart(experiment), particles: PARTICLES, friction: false };
}

export function literal(values: object): string {
  const written = (value: unknown): string =>
    typeof value === "number" && value >= 1e6
      ? value.toExponential().replace("+", "")
      : JSON.stringify(value);
  return `{ ${Object.entries(values)
    .map(([name, value]) => `${name}: ${written(value)}`)
    .join(", ")} }`;
}

/** How the code of every experiment ends. */
export const exploringCode = (schedule: object, portion: string, time: number, view: Camera): string =>
  `await satellite.evolve(${literal(schedule)});
const explorer = explore(satellite, {
  portion: ${portion},
  time: ${time},
  view: ${literal(view)},
});
`;

export function notebookCode(experiment: Experiment, stars: Portion, time: number, view: Camera): string {
  const { innerSlope } = experiment,
    { position, velocity } = orbitStart(experiment);
  const [model, slopes] =
    innerSlope === 1 ? ["hernquist", {}] : ["doublePowerLaw", { innerSlope, outerSlope: 4 }];
  return `import { explore, ${model}, johnston95, Satellite, schechter } from "tidelab";

const satellite = new Satellite({
  model: ${model}(${literal({ ...modelOptions(experiment), ...slopes })}),
  host: johnston95(),
  position: [${position.join(", ")}],
  velocity: [${velocity.join(", ")}],
  particles: ${PARTICLES},
});
${exploringCode(EVOLVE, `schechter(${literal(stars.values)})`, time, view)}`;
}
