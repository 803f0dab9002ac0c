// The library's options, spelled as flags.

import type { Spelling } from "../base/advice.js";
import { shellQuoted } from "../base/shell.js";

export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

export const AS_FLAGS: Spelling = {
  option(name, value) {
    if (value === false) return flagOf(`no-${name}`);
    if (value === undefined || value === true) return flagOf(name);
    const word = String(value) || "none";
    return `${flagOf(name)} ${/^[\w.,/+-]+$/.test(word) ? word : shellQuoted(word)}`;
  },
  lacks: ["text"],
};
