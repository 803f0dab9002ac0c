// The options that profiles and star catalogues share.

import { flag, ofAnySize, positive, text, valueWhere } from "../../base/options.js";

export interface ReadingOptions {
  /** Of the radii: "kpc", "pc", "arcmin", "arcsec", "deg", or "log(pc)" and the like. Default: the file's, or else kpc. */
  radiusUnit?: string;
  /** To the galaxy, in kpc. Needed if a unit holds an angle, and there is no `centre`. */
  distance?: number;
  /** Whether to leave out rows that lack a value, instead of refusing them. Default false. */
  skipMissing?: boolean;
  /** Numbers that mean no value, whose rows are left out. Default: one such as −9999 is a missing value if it stands apart from the rest. */
  placeholders?: readonly number[];
}

export const A_COLUMN = text("the name of a column").optional();

export const READING_RULES = {
  radius: A_COLUMN,
  radiusUnit: text('a unit, such as "arcmin"').optional(),
  distance: ofAnySize(positive("kpc")).optional(),
  skipMissing: flag().default(false),
  placeholders: valueWhere<number[]>(
    (value) => Array.isArray(value) && value.every(Number.isFinite),
    "a list of numbers, such as [-9999]",
  ).optional(),
};
