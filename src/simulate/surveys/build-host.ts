// Makes the host that a run file describes.

import { show, suggest } from "../../base/options.js";
import { growing, withCompanion } from "../../physics/potentials/changing-hosts.js";
import * as hosts from "../../physics/potentials/hosts.js";
import { Potential } from "../../physics/potentials/potential.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import { milkyWayWithLmc } from "../../physics/sky/lmc.js";
import { isMapping, type Mapping, withoutName } from "./expand.js";

type Builder = (options: Mapping) => Potential;

const STATIC = Object.entries(hosts).map(
  ([name, build]) => [name.replace(/Potential$/, ""), build as unknown as Builder] as const,
);

/** Options under these keys are hosts themselves. */
const POTENTIAL_KEYS = ["potential", "host", "milkyWay", "background"];

/** Builds every potential among some options, such as those of `friction`. */
export function withPotentials(options: unknown): unknown {
  if (!isMapping(options)) return options;
  const built = ([key, value]: [string, unknown]): [string, unknown] => [
    key,
    POTENTIAL_KEYS.includes(key) ? buildHost(value) : key === "friction" ? withPotentials(value) : value,
  ];
  return Object.fromEntries(Object.entries(options).map(built));
}

const HOSTS = new Map<string, Builder>([
  ...STATIC,
  ["growing", ({ potential, ...options }) => growing(potential as Potential, options)],
  ["withCompanion", ({ host, ...options }) => withCompanion(host as Potential, options as never)],
  ["milkyWayWithLmc", milkyWayWithLmc],
]);

export function buildHost(description: unknown): Potential | undefined {
  if (description === undefined || description === null || description === "none") return undefined;
  const given = isMapping(description) ? description : ({ kind: description } as Mapping);
  const { kind, terms, stored, ...options } = given.kind === "withCompanion" ? given : withoutName(given);
  const isList = kind === undefined && Object.keys(options).length === 0;
  if (isList && Array.isArray(stored) && terms === undefined) return Potential.restore(stored as HostTerm[]);
  if (isList && Array.isArray(terms) && stored === undefined) {
    const [first, ...rest] = terms.flatMap((term) => buildHost(term) ?? []);
    return first?.plus(...rest);
  }
  const build = HOSTS.get(String(kind).replace(/Potential$/, ""));
  if (!build || terms !== undefined || stored !== undefined) {
    throw new RangeError(
      `it takes a kind, or only a list of terms, but got ${show(kind ?? description)}. ${suggest(String(kind), [...HOSTS.keys(), "none"])}`,
    );
  }
  if (build.length === 0 && Object.keys(options).length > 0)
    throw new RangeError(`${String(kind)} has no options, but got "${Object.keys(options)[0]}".`);
  return build(withPotentials(options) as Mapping);
}
