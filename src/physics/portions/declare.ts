import { between, callback, checkOptions, finite, oneOf, text, valueWhere } from "../../base/options.js";
import { isMapping, type Mapping, mapValues } from "../../base/records.js";
import { fromPortionsRefusal } from "../../base/released-forms.js";
import {
  type Family,
  type Integrals,
  memberOf,
  type Parameter,
  type Portion,
  type Values,
} from "./portion.js";

/** One parameter of `declarePortion`: its first `value`, and its range from `min` to `max`. */
export interface ParameterDeclaration {
  value: number;
  min: number;
  max: number;
  /** How a slider and a prior spread over the range. Default "linear". */
  scale?: "linear" | "log";
  /** Default: the parameter's name. */
  label?: string;
  /** What it does, in a few words that an explorer shows under its slider. Default: none. */
  effect?: string;
}

/** The options of `declarePortion`. */
export interface PortionDeclaration<Name extends string> {
  parameters: Record<Name, ParameterDeclaration>;
  /** The share, from 0 to 1, of a particle with these integrals. */
  share: (integrals: Integrals, values: Values<Name>) => number;
  /** Default "portion". */
  label?: string;
  /** The parameter to which the share is proportional. Errors then give its largest value. Default: none. */
  amplitude?: string;
  /** Text that an explorer shows above the sliders, in which x^n is set as a power. Default: none. */
  formula?: string;
}

type CheckedParameter = Parameter & Pick<ParameterDeclaration, "effect">;

function checkParameter(declaration: unknown, name: string): CheckedParameter {
  const caller = `declarePortion: parameter "${name}"`;
  const rules = {
    value: finite(),
    min: finite(),
    max: finite(),
    scale: oneOf("linear", "log").default("linear"),
    label: text().default(name),
    effect: text().optional(),
  };
  const checked = checkOptions(caller, rules, declaration);
  const { min, max, scale } = checked;
  if (!(min < max)) throw new RangeError(`${caller} needs min below max, but got ${min} and ${max}.`);
  if (scale === "log" && min <= 0)
    throw new RangeError(`${caller} needs min above 0 on a log scale, but got ${min}.`);
  return checked;
}

/**
 * Makes a portion with named, ranged parameters, from which sliders and fits are made.
 * @example
 * const power = declarePortion({
 *   parameters: { slope: { value: 2, min: 0, max: 6 } },
 *   share: ({ energy }, { slope }) => 0.1 * energy ** slope,
 * });
 * console.log(satellite.component(power.with({ slope: 3 })).mass);
 */
export function declarePortion<Name extends string>(declaration: PortionDeclaration<Name>): Portion<Name> {
  const rules = {
    parameters: valueWhere<Mapping>(isMapping, "an object such as { cut: { value: 0.5, min: 0, max: 1 } }"),
    share: callback<PortionDeclaration<string>["share"]>("a function (integrals, values) => share"),
    label: text().default("portion"),
    formula: text().optional(),
    amplitude: oneOf(...Object.keys(declaration?.parameters ?? {})).optional(),
  };
  const { parameters, share, ...given } = checkOptions("declarePortion", rules, declaration);
  const checked = mapValues(parameters, checkParameter);
  const family: Family = {
    ...given,
    declared: share,
    effects: mapValues(checked, ({ effect }) => effect),
    ranges: mapValues(checked, ({ min, max, scale, label }) => ({ min, max, scale, label })),
    rules: mapValues(checked, ({ min, max }) => between(min, max)),
    bind: (values) => (integrals) => {
      try {
        return share(integrals, values);
      } catch (error) {
        throw fromPortionsRefusal(error);
      }
    },
  };
  const values = mapValues(checked, ({ value }) => value);
  return memberOf(family, values) as Portion<Name>;
}
