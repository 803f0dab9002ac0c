// One portion made of several named ones. It keeps their parameters, as "name.parameter".

import { checkValue, text } from "../../base/options.js";
import { mapValues } from "../../base/records.js";
import {
  asPortion,
  type Family,
  memberOf,
  type Portion,
  type PortionFunction,
  type Values,
} from "./portion.js";

/** `join` makes the whole from the parts, which it gets in the order of `parts`. */
export function combinePortions(
  label: string,
  parts: Readonly<Record<string, Portion>>,
  join: (shares: readonly PortionFunction[]) => PortionFunction,
): Portion {
  const named = Object.entries(parts);
  const prefixed = <T>(pick: (part: Portion, parameter: string, name: string) => T): Record<string, T> =>
    Object.fromEntries(
      named.flatMap(([name, part]) =>
        Object.keys(part.values).map((parameter) => [`${name}.${parameter}`, pick(part, parameter, name)]),
      ),
    );
  const current = prefixed((part, parameter) => part.values[parameter]);
  const partsAt = (values: Values): Portion[] =>
    named.map(([name, part]) => {
      const own = mapValues(part.values, (_, key) => values[`${name}.${key}`]);
      return Object.keys(own).every((key) => own[key] === part.values[key]) ? part : part.with(own);
    });
  const family: Family = {
    label,
    ranges: prefixed(({ parameters }, key, name) => ({
      ...parameters[key],
      label: `${name}: ${parameters[key].label}`,
    })),
    rules: prefixed((part, parameter) => part.family.rules[parameter]),
    check(values) {
      for (const part of partsAt(values)) part.family.check?.(part.values);
    },
    bind: (values) => join(partsAt(values)),
  };
  return memberOf(family, current);
}

/**
 * Applies a portion of the energy to another integral, such as "osipkovMerrittEnergy". It keeps its parameters.
 * @example
 * const radial = hernquist({ mass: 4.5e7, scaleRadius: 0.9, anisotropy: osipkovMerritt({ radius: 1.8 }) });
 * const exact = inEquilibrium(radial, ofIntegral("osipkovMerrittEnergy", compactStars));
 */
export function ofIntegral<Name extends string = string>(
  integral: string,
  portion: Portion<Name> | PortionFunction,
): Portion<Name> {
  checkValue("ofIntegral: the integral", text('the name of one, such as "osipkovMerrittEnergy"'), integral);
  const { family, values } = asPortion(portion);
  const moved: Family = {
    label: `${family.label} of ${integral}`,
    ranges: family.ranges,
    rules: family.rules,
    amplitude: family.amplitude,
    bind(given) {
      const share = family.bind(given);
      return (integrals) =>
        share(Object.create(integrals, { energy: { value: integrals[integral] } }) as typeof integrals);
    },
  };
  return memberOf(moved, values) as Portion<Name>;
}
