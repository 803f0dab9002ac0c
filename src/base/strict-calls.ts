// JavaScript drops the arguments that a function does not declare. These wrappers refuse them instead.

import { beginCall } from "./likely-units.js";
import { isMapping } from "./records.js";
import { show } from "./wording.js";

type Callable = ((...args: never[]) => unknown) | (new (...args: never[]) => unknown);

/** `length` stops at the first parameter that has a default, so they are counted in the source. */
function parameterCount(callable: Callable): number {
  const source = String(callable).replace(/\/\*.*?\*\/|\/\/[^\n]*|"[^"]*"/gs, "");
  const start = /^class\b/.test(source) ? source.indexOf("constructor(") : 0;
  let depth = 0,
    list = "";
  for (const sign of source.slice(source.indexOf("(", start))) {
    if (")]}".includes(sign) && --depth === 0) break;
    if (depth === 1) list += sign;
    if ("([{".includes(sign)) depth++;
  }
  return list.includes("...") ? Infinity : list.split(",").filter((part) => part.trim()).length;
}

const isOptions = (value: unknown): boolean => isMapping(value) && value.constructor?.name === "Object";

const saysNothing = (value: unknown): boolean =>
  value === undefined || value === null || (isOptions(value) && Object.keys(value).length === 0);

/** As `map` and `forEach` call: with a value, its place and the whole collection. */
const isFromLoop = ([value, place, all, ...more]: unknown[]): boolean =>
  more.length === 0 &&
  typeof all === "object" &&
  (all instanceof Map ||
    all instanceof Set ||
    (Number.isInteger(place) && Object.is(Object(all)[place as number], value)));

export interface Strictness {
  /** What to do instead. */
  readonly advice?: string;
  /** For an action that may serve as a listener, and so be handed any value: only options are refused. */
  readonly isAction?: boolean;
}

/** The same function or class, but a call with more arguments than it takes is an error. */
export function strict<Kind extends Callable>(name: string, callable: Kind, how: Strictness = {}): Kind {
  let count: number | undefined,
    lastIndex = NaN;
  function check(args: unknown[]): void {
    beginCall();
    if (args.length <= callable.length || isFromLoop(args)) return;
    // `Array.from` gives only a value and an index, which is known by counting up from 0.
    lastIndex = args.length === 2 && (args[1] === 0 || args[1] === lastIndex + 1) ? args[1] : NaN;
    if (lastIndex >= 0) return;
    count ??= parameterCount(callable);
    const surplus = args
      .slice(count)
      .find((value) => !saysNothing(value) && (!how.isAction || isOptions(value)));
    if (surplus === undefined) return;
    const takes = ["no arguments", "only one argument"][count] ?? `only ${count} arguments`;
    throw new TypeError(
      `${name} takes ${takes}, so it cannot use ${show(surplus)}. ${how.advice ?? "Leave that out."}`,
    );
  }
  const wrapped: Kind = new Proxy(callable, {
    apply: (target, self, args) => (check(args), Reflect.apply(target, self, args)),
    construct: (target, args, newTarget) => (check(args), Reflect.construct(target, args, newTarget)),
  });
  if (callable.prototype) callable.prototype.constructor = wrapped;
  return wrapped;
}

/** Makes methods strict in place. `owner` is a prototype, or a class for its static methods. */
export function strictMethods<Owner extends object>(
  owner: Owner,
  names: readonly (keyof Owner & string)[],
  how?: Strictness,
): void {
  for (const name of names) {
    const value = strict(name, owner[name] as Callable, how);
    Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }
}
