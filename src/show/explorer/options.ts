import {
  between,
  callback,
  checkedLater,
  checkOptions,
  finite,
  flag,
  oneOf,
  positive,
  valueWhere,
} from "../../base/options.js";
import { type SnapshotTime, TIME } from "../../base/snapshot-time.js";
import type { Observations } from "../../files/observations/profiles.js";
import type { FitOptions } from "../../infer/fit/options.js";
import { LINE_OF_SIGHT } from "../../measure/projection.js";
import { checkPopulations, type PopulationsDeclaration } from "../../physics/portions/populations.js";
import { asPortion, type PortionFunction } from "../../physics/portions/portion.js";
import { Populations } from "../../simulate/satellite/populations.js";
import { DARK_MATTER, TOTAL } from "../charts/colours.js";
import type { OverviewOptions } from "../charts/overview.js";
import { type Camera, FRAMES, SHOWS } from "../view/camera.js";
import type { Declaration } from "./explored-run.js";

export interface ExploreOptions extends OverviewOptions {
  /** The stars. Each parameter that it declares gets a slider. Default: the portion that the satellite resolves, or else `compactStars`. */
  portion?: PortionFunction;
  /** Several populations by name, in place of `portion`. Each gets a tab of sliders. */
  populations?: PopulationsDeclaration | Populations;
  /** Portions by the name of their button. Default: C and E for a Schechter portion, and the starting values for any other. */
  presets?: Readonly<Record<string, PortionFunction>>;
  /** Profiles to compare all the stars with, as `fit` takes them. They bring a live χ² and a Fit button. Default: none. */
  observations?: Observations;
  /** Values that the Fit button and χ² hold, as in `fit`, such as { beta: 2, background: 0 }. Default: none. */
  fixed?: FitOptions["fixed"];
  /** The stellar mass that the Fit button sets, in M☉. Default: the largest that keeps P ≤ 1. */
  stellarMass?: number;
  /** The snapshot to show first, in Gyr, or "first" or "last". Default "last". */
  time?: SnapshotTime;
  /** Where the view looks from at first, and what it shows. Default: the dwarf's stars, from above its orbit. */
  view?: Partial<Camera>;
  /** Of `charts.map`, and of the view at first, in kpc. Default: 20 times `radius`, for the map. */
  mapWidth?: number;
  /** Of the map's zoom on the centre, in kpc. Default: `radius`. */
  zoomWidth?: number;
  /** Whether to show it at once. Turn this off to put it in a box. Default true. */
  show?: boolean;
}

export function checkView(caller: string, view: unknown): Partial<Camera> {
  const rules = {
    frame: oneOf(...FRAMES).optional(),
    show: oneOf(...SHOWS).optional(),
    width: between(1e-6, 1e6).optional(),
    azimuth: finite("degrees").optional(),
    elevation: between(-90, 90).optional(),
  };
  return checkOptions(caller, rules, view);
}

export const A_PORTION = callback<PortionFunction>("a portion, such as schechter({ … })");

export const starsOnly = (portion: PortionFunction): Declaration => ({
  stars: { portion: asPortion(portion), properties: {} },
});

export function declarationOf(populations: PopulationsDeclaration | Populations): Declaration {
  const checked = checkPopulations(
    "explore: populations",
    populations instanceof Populations ? populations.declaration : populations,
  );
  const taken = [DARK_MATTER, TOTAL].find((name) => Object.hasOwn(checked, name));
  if (taken)
    throw new RangeError(`explore: "${taken}" is the label of another curve. Rename that population.`);
  return checked;
}

export function checkExploreOptions(options: ExploreOptions | undefined): ExploreOptions {
  const checked = checkOptions(
    "explore",
    {
      portion: A_PORTION.optional(),
      populations: checkedLater<ExploreOptions["populations"]>().optional(),
      presets: valueWhere<Record<string, PortionFunction>>(
        (value) =>
          typeof value === "object" &&
          value !== null &&
          Object.values(value).every((one) => typeof one === "function"),
        "portions by name, such as { C: compactStars }",
      ).optional(),
      observations: valueWhere<Observations>(
        (value) => typeof value === "object" && value !== null && !("columnNames" in value),
        "tables by name, such as { density, dispersion }",
      ).optional(),
      fixed: checkedLater<ExploreOptions["fixed"]>().optional(),
      stellarMass: positive("M☉").optional(),
      time: TIME,
      radius: positive("kpc").optional(),
      outerRadius: positive("kpc").optional(),
      lineOfSight: LINE_OF_SIGHT,
      view: checkedLater<object>().optional(),
      mapWidth: positive("kpc").optional(),
      zoomWidth: positive("kpc").optional(),
      show: flag().default(true),
    },
    options,
  );
  if (checked.portion && checked.populations !== undefined)
    throw new TypeError("explore: give either portion or populations, not both.");
  const forFit = (["fixed", "stellarMass"] as const).find((name) => checked[name] !== undefined);
  if (forFit && !checked.observations)
    throw new TypeError(
      `explore: ${forFit} is for the Fit button. Give observations as well, or leave it out.`,
    );
  return { ...checked, lineOfSight: options?.lineOfSight, view: checkView("explore: view", checked.view) };
}
