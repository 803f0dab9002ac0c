// Advice names options, which the library and the command line each spell in their own way.

import { show } from "./options.js";

export interface Spelling<Name extends string = string> {
  /** An option as advice names it, with the value to give it if that is known. */
  option(name: Name, value?: unknown): string;
  /** Options that cannot be given in this way, and that advice should therefore leave out. */
  readonly lacks?: readonly string[];
}

export const AS_OPTIONS: Spelling = {
  option: (name, value) => (value === undefined ? `the option ${name}` : `${name}: ${show(value)}`),
};

/** For a function that may be called with no options at all. */
export const IN_BRACES: Spelling = { option: (name, value) => `{ ${AS_OPTIONS.option(name, value)} }` };

type Wording = (spelling: Spelling) => string;

const wordings = new WeakMap<Error, Wording>();

/** An error whose message another caller can have in its own spelling, from `messageIn`. */
export function advisingError(
  Kind: new (message: string) => Error,
  spelling: Spelling,
  wording: Wording,
): Error {
  const error = new Kind(wording(spelling));
  wordings.set(error, wording);
  return error;
}

export const messageIn = (spelling: Spelling, error: Error): string =>
  wordings.get(error)?.(spelling) ?? error.message;
