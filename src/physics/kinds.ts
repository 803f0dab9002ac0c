// The registry of kinds: it builds models, hosts and portions from plain data. Run folders, run files and workers all use it.

import { underKey } from "../base/errors.js";
import { show, suggest } from "../base/options.js";
import { isMapping, type Mapping, mapValues, without } from "../base/records.js";
import { checkMembers, MergerModel } from "./models/composite/members.js";
import { type SeparateComponent, StandardModel } from "./models/composite/standard-model.js";
import { restorer } from "./models/flattened/axisymmetric-model.js";
import { flattenedHernquist, flattenedKing, restoreCusp, restoreKing } from "./models/flattened/flattened.js";
import { DEFAULT_PARTICLES, type Described, type Model } from "./models/model.js";
import { ParticleModel, type ParticleSummary } from "./models/particles/particle-model.js";
import { king } from "./models/spheres/king.js";
import { doublePowerLaw, hernquist, nfw, plummer, tabulatedSphere } from "./models/spheres/spheres.js";
import { type FromDensityOptions, portionFromDensity } from "./models/stars/from-density.js";
import type { Portion } from "./portions/portion.js";
import { schechter } from "./portions/schechter.js";
import { growing, withCompanion } from "./potentials/changing-hosts.js";
import * as hosts from "./potentials/hosts.js";
import { Potential } from "./potentials/potential.js";
import type { HostTerm } from "./potentials/terms.js";
import { rotating, tilted } from "./potentials/turned-hosts.js";
import { milkyWayWithLmc } from "./sky/lmc.js";

export type { Described };

/** A kind, alone or with its options, or a list of hosts to add up. A run folder's terms are such a list. */
export type HostDescription =
  | string
  | Described
  | HostTerm
  | readonly HostDescription[]
  | { readonly terms: readonly HostDescription[] }
  // The lists under this key offer a survey no choices.
  | { readonly stored: readonly HostDescription[] };

/** Each builder checks its own options. */
type Kinds<Built> = Readonly<Record<string, (options: never, model: Model) => Built>>;

const MODELS: Kinds<Model> = {
  hernquist,
  plummer,
  nfw,
  doublePowerLaw,
  king,
  sphere: tabulatedSphere,
  flattenedKing: restoreKing,
  flattenedHernquist: restoreCusp,
  selfConsistentModel: restorer("selfConsistentModel"),
  merger({ members }: { members: { name: string; model: Described }[] }) {
    const named = members.map(({ name, model, ...rest }) => [name, { ...rest, model: buildModel(model) }]);
    return new MergerModel(checkMembers(Object.fromEntries(named), DEFAULT_PARTICLES));
  },
  standardModel: ({ model, components }: { model: Described; components: SeparateComponent[] }) =>
    new StandardModel(buildModel(model), components),
  particles: (summary: ParticleSummary) => new ParticleModel(summary),
};

/** Models whose `density` must be found by iteration, if their description does not hold it yet. */
const ITERATED_MODELS: Kinds<Promise<Model>> = { flattenedKing, flattenedHernquist };

const asTerm =
  (kind: HostTerm["kind"]) =>
  (options: object): HostTerm[] => [{ kind, ...options } as HostTerm];

/** The simple hosts are their own terms, so that a run file and a run folder write them alike. */
const HOSTS: Kinds<Potential | HostTerm[]> = {
  ...Object.fromEntries(
    Object.entries(hosts).map(([name, build]) => [name.replace(/Potential$/, ""), build]),
  ),
  milkyWayWithLmc,
  withCompanion: ({ host, ...options }: { host: Potential }) => withCompanion(host, options as never),
  growing: ({ potential, ...options }: { potential: Potential }) =>
    "terms" in options ? asTerm("growing")(options) : growing(potential, options),
  rotating: ({ potential, ...options }: { potential: Potential }) => rotating(potential, options as never),
  tilted: ({ potential, ...options }: { potential: Potential }) => tilted(potential, options as never),
  turned: asTerm("turned"),
  multipole: asTerm("multipole"),
  evolving: asTerm("evolving"),
  reflex: asTerm("reflex"),
  companion: asTerm("companion"),
  flattenedNfw: asTerm("flattenedNfw"),
  discsAndBulge: asTerm("discsAndBulge"),
  tabulated: asTerm("tabulated"),
};

const starsWith =
  (profile: string) =>
  (options: object, model: Model): Portion =>
    portionFromDensity({ ...options, model, profile } as FromDensityOptions);

const PORTIONS: Kinds<Portion> = {
  exponential: starsWith("exponential"),
  plummer: starsWith("plummer"),
  sersic: starsWith("sersic"),
  schechter,
};

function build<Built>(family: string, kinds: Kinds<Built>, description: unknown, model?: Model): Built {
  const known = Object.keys(kinds);
  if (!isMapping(description) || typeof description.kind !== "string") {
    const found = description === undefined ? "it is missing" : `got ${show(description)}`;
    throw new RangeError(`a ${family} needs a kind and its options, but ${found}. ${suggest("", known)}`);
  }
  const { kind } = description;
  if (!known.includes(kind))
    throw new RangeError(
      `this tidelab does not know the ${family} "${kind}". ${suggest(kind, known)} If it is none of them, install a newer tidelab.`,
    );
  // A companion's name is more than a label: pictures and messages use it.
  const options = /companion/i.test(kind)
    ? without(description, "kind")
    : without(description, "kind", "name");
  if (kinds[kind].length === 0 && Object.keys(options).length > 0)
    throw new RangeError(`${kind} has no options, but got "${Object.keys(options)[0]}".`);
  return kinds[kind](options as never, model as Model);
}

export const buildModel = (description: Described): Model => build("model", MODELS, description);

/** As `buildModel`, and also for a model that has yet to be iterated. */
export async function solveModel(description: Described): Promise<Model> {
  const isUnsolved = Object.hasOwn(ITERATED_MODELS, description?.kind) && !("density" in description);
  return isUnsolved ? build("model", ITERATED_MODELS, description) : buildModel(description);
}

export const buildPortion = (description: Described, model: Model): Portion =>
  build("portion", PORTIONS, description, model);

/** Nothing for a portion that holds the user's own code. */
export const describePortion = (portion: Portion | undefined): Described | undefined =>
  portion?.family.description && { ...portion.family.description, ...portion.values };

export const isNone = (description: unknown): description is undefined | null | "none" =>
  description === undefined || description === null || description === "none";

/** Options under these keys are hosts themselves. */
const HOST_KEYS = ["potential", "host", "milkyWay", "background"];

/** Builds every host among some options, such as those of `friction`. */
export function withHosts(options: unknown): unknown {
  if (!isMapping(options)) return options;
  return mapValues(options, (value, key) =>
    HOST_KEYS.includes(key)
      ? buildHost(value as HostDescription)
      : key === "friction"
        ? withHosts(value)
        : value,
  );
}

function hostTerms(description: unknown): readonly HostTerm[] {
  if (isNone(description)) return [];
  if (Array.isArray(description))
    return underKey("a term of the host lacks a number or is not valid", () =>
      description.flatMap(hostTerms),
    );
  const given: Mapping = isMapping(description) ? description : { kind: description };
  const list = given.terms ?? given.stored;
  if (Array.isArray(list) && Object.keys(without(given, "name")).length === 1) return list.flatMap(hostTerms);
  const kind = typeof given.kind === "string" ? given.kind.replace(/Potential$/, "") : given.kind;
  // A stored term holds the hosts within it as terms already.
  const built = build("host", HOSTS, kind === "companion" ? given : withHosts({ ...given, kind }));
  return built instanceof Potential ? built.terms : built;
}

export function buildHost(description: HostDescription | null | undefined): Potential | undefined {
  const terms = hostTerms(description);
  if (terms.length === 0) return undefined;
  const host = new Potential(terms);
  if (Number.isNaN(host.potential([1, 1, 1]))) throw new RangeError("a term of the host lacks a number");
  return host;
}
