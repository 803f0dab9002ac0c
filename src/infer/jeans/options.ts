// What users may say to `fitStars`.

import type { ColumnTable } from "arquero";
import { type Checked, checkedLater, checkOptions, valueWhere, wholeNumber } from "../../base/options.js";
import { JOB_RULES, type JobOptions } from "../../base/progress.js";
import { pick } from "../../base/records.js";
import { CATALOGUE_RULES, type CatalogueOptions } from "../../files/observations/stars/catalogue.js";
import { FIT_RULES } from "../fit/options.js";

export interface FitStarsOptions extends CatalogueOptions, JobOptions {
  /** A row for each star, members and foreground alike, as `readTable` gives it. Up to 200,000 rows. */
  stars: ColumnTable;
  /** A surface-density profile from photometry, in any form that `observedDensity` reads. Default: the light is taken from the stars' positions. */
  density?: ColumnTable;
  /** 2 fits metal-rich and metal-poor stars, each with its own size and orbits. Default 1. */
  populations?: 1 | 2;
  /** Values at which to hold parameters, by name, such as { innerSlope: 1 }. Default: none. */
  fixed?: Readonly<Record<string, number>>;
  /** [min, max] by name. Default: the ranges in `parameters`. */
  bounds?: Readonly<Record<string, readonly number[]>>;
  /** Of all the stars, in M☉; it sets the amplitudes of `portions`. Default: the largest that keeps P ≤ 1. */
  stellarMass?: number;
  /** The most rows of the posterior table, from 100 to 100,000. Default 2000. */
  samples?: number;
  /** Where the chains stop even if they have not converged, in steps of all together. Default 1,500,000. */
  maxSteps?: number;
  /** A whole number from 0 to 2³² − 1; the same seed gives the same result. Default 1. */
  seed?: number;
}

const RULES = {
  stars: checkedLater<ColumnTable>(),
  ...pick(FIT_RULES, "density", "fixed", "bounds", "stellarMass", "seed"),
  populations: valueWhere<1 | 2>((value) => value === 1 || value === 2, "1 or 2").default(1),
  ...CATALOGUE_RULES,
  samples: wholeNumber(100, 100_000).default(2000),
  maxSteps: wholeNumber(1000, 20_000_000).default(1_500_000),
  ...JOB_RULES,
};

export type Settings = Checked<typeof RULES>;

export function checkFitStarsOptions(options: unknown): Settings {
  const settings = checkOptions("fitStars", RULES, options);
  if (settings.metallicity !== undefined && settings.populations === 1)
    throw new TypeError(
      "fitStars: metallicity serves only to tell two populations apart. Add populations: 2, or leave it out.",
    );
  return settings;
}
