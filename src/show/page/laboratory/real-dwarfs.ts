// The laboratory's real dwarfs: each starts as the atlas's typical progenitor, from where it will land on today's position.

import { formatNumber } from "../../../base/format-number.js";
import type { Member } from "../../../infer/reconstruct/full-runs.js";
import { portionFromDensity } from "../../../physics/models/stars/from-density.js";
import { mwPotential2014 } from "../../../physics/potentials/hosts.js";
import type { Potential } from "../../../physics/potentials/potential.js";
import { haloModel } from "../../../simulate/trials/halos.js";
import { variedHost } from "../../../simulate/trials/hosts.js";
import type { State } from "../fragment.js";
import { PROGENITORS } from "./progenitors.js";
import type { Code, Program } from "./program.js";
import { hostIn, HOSTS, type HostWord, PARTICLES, type Progenitor, type Setup, SNAPSHOTS } from "./setup.js";

export const DWARFS: readonly string[] = Object.keys(PROGENITORS);

export const hostOf = (
  { hostMass, lmcMass }: Pick<Member, "hostMass" | "lmcMass">,
  word: HostWord,
): Potential => variedHost(mwPotential2014().terms, { hostMass, ...(word === "lmc" && { lmcMass }) });

/** As `haloModel` builds it. */
function writeHalo(program: Program, { core, haloMass: mass, scaleRadius }: Progenitor): Code {
  if (core === 0) return program.call("nfw", { mass, scaleRadius, truncationRadius: 10 * scaleRadius });
  const x = `r / ${scaleRadius}`,
    shape = `exp(-((${x} / 10) ** 2)) / ((${x} + ${core}) * (${x} + 1) ** 2)`;
  const density = program.either(`(r) => Math.${shape}`, `lambda r: np.${shape}`);
  return program.call("sphere", { density, mass, scaleRadius });
}

function writeHost(program: Program, progenitor: Progenitor, word: HostWord): Code {
  const { hostMass, lmcMass } = progenitor;
  const part = ({ kind, ...options }: Potential["terms"][number]): Code =>
    program.define(`${kind}Part`, program.call(`${kind}Potential`, options));
  if (hostMass !== 1) program.comment(`mwPotential2014, with ${hostMass} times its dark halo.`);
  const [first, ...others] =
    hostMass === 1
      ? [program.call("mwPotential2014")]
      : hostOf(progenitor, "alone").terms.map((term) => part(term));
  const milkyWay = others.length > 0 ? program.method(first, "plus", ...others) : first;
  return word === "lmc" ? program.call("milkyWayWithLmc", { milkyWay, lmcMass }) : milkyWay;
}

export function realDwarf(given: State): Setup {
  const name = given.progenitor as string,
    word = hostIn(given),
    progenitor = PROGENITORS[name];
  const { core, haloMass, scaleRadius, stellarMass: mass, halfLightRadius: size, index } = progenitor;
  const { resolve, seed, expected } = progenitor,
    { position, velocity, lookbackTime, timeStep, needsFriction } = progenitor.landed[word];
  const run = { position, velocity, lookbackTime, friction: false, resolve, particles: PARTICLES, seed };
  return {
    values: { progenitor: name, host: word },
    settings: [
      { name: "progenitor", words: DWARFS },
      { name: "host", words: Object.keys(HOSTS) },
    ],
    name: `${name} (${HOSTS[word]})`,
    until: lookbackTime,
    dwarf: name,
    expected,
    note:
      `The atlas's typical progenitor fell in ${formatNumber(progenitor.lookbackTime, 2)} Gyr ago, with ${formatNumber(mass, 2)} M☉ of stars ` +
      `in a ${core ? "cored" : "cusped"} halo of ${formatNumber(haloMass, 2)} M☉.` +
      (Math.abs(lookbackTime - progenitor.lookbackTime) > 0.1
        ? ` To land, this run starts ${formatNumber(lookbackTime, 2)} Gyr ago.`
        : "") +
      (needsFriction ? " The host's dynamical friction is left out." : ""),
    make() {
      const model = haloModel(core, haloMass, scaleRadius);
      return {
        satellite: { model, host: hostOf(progenitor, word), ...run },
        evolve: { until: lookbackTime, ...SNAPSHOTS, timeStep },
        stars: portionFromDensity({ model, profile: "sersic", mass, size, index }),
      };
    },
    write(program, stars) {
      const model = program.define("model", writeHalo(program, progenitor));
      const host = program.define("host", writeHost(program, progenitor, word));
      program.comment("This start suits these particles and this seed. For others, land finds it again.");
      return {
        satellite: program.define("satellite", program.call("Satellite", { model, host, ...run })),
        portion: program.call("portionFromDensity", { model, profile: "sersic", ...stars.values }),
      };
    },
  };
}
