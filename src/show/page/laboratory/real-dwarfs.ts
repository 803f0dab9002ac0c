// The laboratory's real dwarfs: each with its own stars, on its own orbit rewound from today.

import { brief } from "../../../base/options.js";
import type { PhasePoint } from "../../../base/particles.js";
import { dwarf } from "../../../physics/dwarfs/dwarf.js";
import { cosmologicalScaleRadius, type DwarfModel } from "../../../physics/dwarfs/halo.js";
import type { Portion } from "../../../physics/portions/portion.js";
import { mwPotential2014 } from "../../../physics/potentials/hosts.js";
import { milkyWayWithLmc } from "../../../physics/sky/lmc.js";
import { offsetBetween, rewind } from "../../../physics/sky/rewind.js";
import type { SatelliteOptions } from "../../../simulate/runs/options.js";
import type { Camera } from "../../view/camera.js";
import { EVOLVE, exploringCode, literal, PARTICLES } from "./experiment.js";

export const DWARFS: readonly string[] = ["Sculptor", "Fornax", "Crater II", "Sagittarius"];

/** By their words in the address. */
export const HOSTS = {
  lmc: { label: "Milky Way and LMC", make: milkyWayWithLmc, code: "milkyWayWithLmc" },
  alone: { label: "Milky Way alone", make: mwPotential2014, code: "mwPotential2014" },
} as const;

export type RealDwarf = Readonly<{ dwarf: string; host: keyof typeof HOSTS; haloRadius: number }>;

/** Over a longer time, the errors of the motion and of the host leave little of an orbit known. */
export const EVOLVE_REAL = { ...EVOLVE, until: 4 } as const;

export const isReal = (choice: object): choice is RealDwarf => "dwarf" in choice;

export function presetOf(name: string): RealDwarf {
  const real = dwarf(name);
  const figures = {
    dispersion: real.measuredDispersion("laboratory"),
    halfLightRadius: real.halfLightRadius,
  };
  return { dwarf: name, host: "lmc", haloRadius: cosmologicalScaleRadius(figures).scaleRadius };
}

export const modelOf = ({ dwarf: name, haloRadius }: RealDwarf): DwarfModel =>
  dwarf(name).suggest({ scaleRadius: haloRadius });

export function realOptions(choice: RealDwarf): SatelliteOptions & { resolve: Portion } {
  const { model, stars } = modelOf(choice),
    host = HOSTS[choice.host].make();
  const start = rewind({ host, ...dwarf(choice.dwarf).today, lookbackTime: EVOLVE_REAL.until });
  return { model, resolve: stars, host, ...start, particles: PARTICLES };
}

export const describeStart = ({ dwarf: name }: RealDwarf): string =>
  `${name} starts ${EVOLVE_REAL.until} Gyr ago on its rewound orbit, as it looks today. This is no fit: a dwarf that loses stars here ` +
  `must have been heavier then. ${PARTICLES.toLocaleString("en")} particles sketch the tails, but do not resolve the very centre.`;

/** `centre` is the run's last. */
export function describeArrival({ dwarf: name }: RealDwarf, centre: PhasePoint): string {
  const { distance, angle } = offsetBetween(centre, dwarf(name).today);
  return `The run ends ${brief(distance, 2)} kpc, and ${brief(angle, 2)}° on the sky, from where ${name} is today: its own tails pull it off the rewound orbit.`;
}

export function realCode(choice: RealDwarf, stars: Portion, time: number, view: Camera): string {
  const { code } = HOSTS[choice.host];
  return `import { dwarf, explore, ${code}, rewind, Satellite } from "tidelab";

const galaxy = dwarf(${JSON.stringify(choice.dwarf)});
const { model, stars } = galaxy.suggest({ scaleRadius: ${choice.haloRadius} });
const host = ${code}();
const start = rewind({ host, ...galaxy.today, lookbackTime: ${EVOLVE_REAL.until} });
// Leave out particles to get as many as the stars need.
const satellite = new Satellite({ model, resolve: stars, host, ...start, particles: ${PARTICLES} });
${exploringCode(EVOLVE_REAL, `stars.with(${literal(stars.values)})`, time, view)}`;
}
