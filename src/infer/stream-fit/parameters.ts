// The parameters of a stream's fit, and the progenitor, host and stars that their values stand for.

import { isSame } from "../../base/numerics/same.js";
import { brief, show, suggest } from "../../base/options.js";
import { mapValues, pick } from "../../base/records.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import type { Portion } from "../../physics/portions/portion.js";
import { Potential } from "../../physics/potentials/potential.js";
import { isReflex } from "../../physics/potentials/terms.js";
import { KMS_PER_MAS_KPC, type SkyCoordinates } from "../../physics/sky/coordinates.js";
import { axisRatioOf, hasDarkHalo, lmcIn, variedHost } from "../../simulate/trials/hosts.js";
import type { Values } from "../search/unknowns.js";
import { CALLER, type Settings } from "./options.js";

/** `width` is the prior's, and `reach` the longest step over which a stream changes evenly. Both are of the logarithm if `isLog`. */
export interface Parameter {
  readonly name: string;
  readonly owner: "progenitor" | "host" | "portion";
  readonly value: number;
  readonly width: number;
  readonly reach: number;
  readonly isLog?: boolean;
  readonly min?: number;
  readonly max?: number;
}

type Candidates = Record<string, Omit<Parameter, "name">>;

/** km/s */
const [SPEED_WIDTH, SPEED_REACH] = [30, 12];
const LACKING: Record<string, string> = {
  hostMass: "an NFW or logarithmic halo",
  axisRatio: "an NFW halo",
  lmcMass: "the LMC of milkyWayWithLmc()",
};

function ofProgenitor(sky: SkyCoordinates): Candidates {
  const perSpeed = 1 / (KMS_PER_MAS_KPC * sky.distance),
    east = 1 / Math.max(0.05, Math.cos(sky.dec * RADIANS_PER_DEGREE)),
    motion = { width: SPEED_WIDTH * perSpeed, reach: SPEED_REACH * perSpeed };
  const scales = {
    ra: { width: east, reach: east / 2 },
    dec: { width: 1, reach: 0.5, min: -90, max: 90 },
    distance: { width: 0.1, reach: 0.05, isLog: true },
    pmRa: motion,
    pmDec: motion,
    radialVelocity: { width: SPEED_WIDTH, reach: SPEED_REACH },
  };
  return mapValues(scales, (own, name) => ({
    ...own,
    owner: "progenitor" as const,
    value: sky[name as "ra"],
  }));
}

/** Another LMC, with a profile or a friction of its own, would be replaced by this one as soon as its mass changed. */
function usualLmcMass(terms: Potential["terms"]): number | undefined {
  const lmc = lmcIn(terms),
    lmcMass = lmc?.friction?.mass;
  if (!lmcMass || lmcMass < 1e9 || lmcMass > 5e11) return undefined;
  return isSame(lmc, lmcIn(variedHost(terms, { hostMass: 1, lmcMass }).terms)) ? lmcMass : undefined;
}

function ofHost({ terms }: Potential): Candidates {
  // A response that was simulated belongs to the masses that it was simulated with.
  if (terms.some(isReflex)) return {};
  const log = { owner: "host", isLog: true } as const,
    axisRatio = axisRatioOf(terms),
    lmcMass = usualLmcMass(terms);
  return {
    ...(hasDarkHalo(terms) && { hostMass: { ...log, value: 1, width: 0.5, reach: 0.15, min: 0.1, max: 10 } }),
    ...(axisRatio && { axisRatio: { ...log, value: axisRatio, width: 0.3, reach: 0.15, min: 0.3, max: 3 } }),
    ...(lmcMass && { lmcMass: { ...log, value: lmcMass, width: 0.7, reach: 0.4, min: 2e9, max: 4.99e11 } }),
  };
}

/** The amplitude changes no track. */
function ofPortion({ parameters, family }: Portion): Candidates {
  const shapes = Object.entries(parameters).filter(([name]) => name !== family.amplitude);
  return mapValues(Object.fromEntries(shapes), ({ value, min, max, scale }) => {
    const isLog = scale === "log",
      range = isLog ? Math.log(max / min) : max - min;
    return { owner: "portion" as const, value, min, max, isLog, width: range / 4, reach: range / 12 };
  });
}

const BUILT_IN = ["ra", "dec", "distance", "pmRa", "pmDec", "radialVelocity", ...Object.keys(LACKING)];

/** The parameters that a host function takes, at their starting values. */
export function ownValues({ host, priors, portion }: Settings): Values {
  if (host instanceof Potential) return {};
  const taken = [...BUILT_IN, ...Object.keys((portion as Portion | undefined)?.values ?? {})];
  const own = pick(priors, ...Object.keys(priors).filter((name) => !taken.includes(name)));
  return mapValues(own, (prior, name) => {
    if (prior?.value !== undefined && prior.error !== undefined) return prior.value;
    throw new RangeError(
      `${CALLER}: the prior of ${show(name)}, a parameter of your host, needs a value and an error.`,
    );
  });
}

export function hostAt({ host }: Settings, own: Values): Potential {
  const made: unknown = host instanceof Potential ? host : host(own);
  if (made instanceof Potential) return made;
  throw new TypeError(`${CALLER}: the function host must give a potential, but gave ${show(made)}.`);
}

/** The portion's come last, since to change them takes no new run. */
export function freeParameters(
  settings: Settings,
  sky: SkyCoordinates,
  host: Potential,
  portion: Portion,
): Parameter[] {
  const { free, priors } = settings;
  const own = mapValues(ownValues(settings), (value, name) => {
    const width = priors[name]?.error as number;
    return { owner: "host" as const, value, width, reach: width / 3 };
  });
  const known: Candidates = { ...ofPortion(portion), ...own, ...ofHost(host), ...ofProgenitor(sky) };
  for (const name of [...free, ...Object.keys(priors)]) {
    if (!Object.hasOwn(known, name)) {
      const advice = Object.hasOwn(LACKING, name)
        ? `It needs a rigid host with ${LACKING[name]}. For another host, give a function of your own parameters as host.`
        : suggest(name, Object.keys(known));
      throw new RangeError(`${CALLER}: ${show(name)} is no parameter that can be fitted here. ${advice}`);
    }
    if (!free.includes(name) && !Object.hasOwn(own, name))
      throw new RangeError(
        `${CALLER}: ${name} has a prior, but is not free. Add it to free, or drop the prior.`,
      );
  }
  const parameters = free.map((name) => {
    const { isLog, min = isLog ? 0 : -Infinity, max = Infinity, ...usual } = known[name],
      { value = usual.value, error } = priors[name] ?? {};
    if (!(value >= min && value <= max) || (isLog && value === 0))
      throw new RangeError(
        `${CALLER}: ${name} must start between ${brief(min)} and ${brief(max)}, but got ${value}.`,
      );
    return {
      ...usual,
      name,
      isLog,
      min,
      max,
      value,
      width: error ? error / (isLog ? value : 1) : usual.width,
    };
  });
  return parameters.sort((a, b) => Number(a.owner === "portion") - Number(b.owner === "portion"));
}

/** A coordinate counts the prior's widths from its middle. */
export const valueAt = ({ value, width, isLog }: Parameter, coordinate: number): number =>
  isLog ? value * Math.exp(width * coordinate) : value + width * coordinate;

export const coordinateOf = ({ value, width, isLog }: Parameter, at: number): number =>
  (isLog ? Math.log(at / value) : at - value) / width;

export const valuesAt = (parameters: readonly Parameter[], point: readonly number[]): Values =>
  Object.fromEntries(parameters.map((parameter, i) => [parameter.name, valueAt(parameter, point[i])]));
