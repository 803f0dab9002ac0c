// What a portion is: a function from a particle's initial integrals to its share, with named parameters.

import type * as z from "zod";
import { checkOptions, show } from "../../base/options.js";
import { isMapping, mapValues } from "../../base/records.js";
import { strict } from "../../base/strict-calls.js";

/** One particle's initial integrals of motion in the isolated model, in units where G = M = a = 1. */
export interface Integrals {
  /** The relative energy Ψ − v²/2, in GM/a: 0 if barely bound, and largest at rest in the centre. */
  readonly energy: number;
  /** In √(GMa). */
  readonly angularMomentum: number;
  /** In √(GMa). */
  readonly angularMomentumZ: number;
  readonly [name: string]: number;
}

/** Gives the share of a particle's mass that belongs to a component, from 0 to 1. */
export type PortionFunction = (integrals: Integrals) => number;

/** A parameter of a portion, with what a slider or a fit needs to know. */
export interface Parameter {
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly scale: "linear" | "log";
  readonly label: string;
}

export type Values<Name extends string = string> = Readonly<Record<Name, number>>;

/** A portion function that knows its parameters. It never changes: `with` makes another. */
export interface Portion<Name extends string = string> extends PortionFunction {
  readonly label: string;
  readonly parameters: Readonly<Record<Name, Parameter>>;
  readonly values: Values<Name>;
  /** The same kind of portion, with some values changed. */
  with(values: Partial<Record<Name, number>>): Portion<Name>;
  /** 1 − P, with the same parameters. */
  complement(): Portion<Name>;
  /** @internal */
  readonly family: Family<Name>;
}

/** What all portions of one kind share. */
export interface Family<Name extends string = string> {
  readonly label: string;
  /** A range stretches to hold any value that passes its rule. */
  readonly ranges: Readonly<Record<Name, Omit<Parameter, "value">>>;
  readonly rules: Readonly<Record<Name, z.ZodType<number>>>;
  /** For the reader of an explorer: P as a formula, and what each parameter does. */
  readonly formula?: string;
  readonly effects?: Readonly<Partial<Record<Name, string>>>;
  /** The only values that some parameters take, if they have such a list. */
  readonly steps?: Readonly<Partial<Record<Name, readonly number[]>>>;
  /** The parameter to which P is proportional. */
  readonly amplitude?: Name;
  /** The family whose complement this is. */
  readonly opposite?: Family<Name>;
  /** The description of the one model in which the portion means what it says. */
  readonly model?: object;
  /** For one of our named kinds: the plain data that, with the values, makes the portion again. */
  readonly description?: { readonly kind: string };
  /** Throws if these values ask for more than the model has, where the shares alone would not tell. */
  check?(values: Values<Name>): void;
  /** The user's own function, whose text a stand-alone page can carry. */
  readonly declared?: (integrals: Integrals, values: Values<Name>) => number;
  bind(values: Values<Name>): PortionFunction;
}

function complementFamily<Name extends string>(family: Family<Name>): Family<Name> {
  return {
    label: `1 − ${family.label}`,
    ranges: family.ranges,
    rules: family.rules,
    steps: family.steps,
    opposite: family,
    model: family.model,
    bind(values) {
      const share = family.bind(values);
      return (integrals) => 1 - share(integrals);
    },
  };
}

export function memberOf<Name extends string>(family: Family<Name>, given: unknown): Portion<Name> {
  const values = Object.freeze(checkOptions(family.label, family.rules, given)) as Values<Name>;
  const parameters = mapValues<number, Parameter>(values, (value, name) => {
    const range = family.ranges[name as Name],
      scale = value > 0 ? range.scale : "linear";
    return { ...range, value, scale, min: Math.min(range.min, value), max: Math.max(range.max, value) };
  });
  const share = family.bind(values);
  return Object.assign((integrals: Integrals) => share(integrals), {
    label: family.label,
    parameters: parameters as Record<Name, Parameter>,
    values,
    family,
    with: strict("with", (changes: Partial<Record<Name, number>> = {}) =>
      memberOf(family, isMapping(changes) ? { ...values, ...changes } : (changes ?? values)),
    ),
    complement: strict("complement", () => memberOf(family.opposite ?? complementFamily(family), values)),
  });
}

export function isPortion(value: unknown): value is Portion {
  return typeof value === "function" && "family" in value;
}

/** Lets a plain function stand as a portion without parameters. */
export function asPortion(share: PortionFunction, label: string = "portion"): Portion {
  if (isPortion(share)) return share;
  if (typeof share !== "function") {
    throw new TypeError(
      `A portion is a function, such as schechter({ … }) or ({ energy }) => energy / 2, but got ${show(share)}.`,
    );
  }
  return memberOf({ label, ranges: {}, rules: {}, bind: () => share }, {});
}

export const EVERYTHING: Portion = asPortion(() => 1, "total");
