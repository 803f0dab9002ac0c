import { fromUtf8 } from "../../base/bytes.js";
import { paths } from "../../base/files.js";
import { formatNumber } from "../../base/format-number.js";
import {
  brief,
  callback,
  checkedLater,
  checkOptions,
  checkValue,
  flag,
  isNumberList,
  positive,
  show,
  text,
  valueWhere,
} from "../../base/options.js";
import { JOB_RULES, type JobOptions } from "../../base/progress.js";
import { type SnapshotTime, TIME } from "../../base/snapshot-time.js";
import { checkSavable, type Replaceable, saveFile } from "../../files/storage/save-file.js";
import { LINE_OF_SIGHT, type LineOfSight } from "../../measure/projection.js";
import type { PortionFunction } from "../../physics/portions/portion.js";
import { defaultStars } from "../../simulate/satellite/default-stars.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { DARK_MATTER, TOTAL } from "../charts/colours.js";
import type { OverviewOptions } from "../charts/overview.js";
import { checkView } from "../explorer/options.js";
import type { Camera } from "../view/camera.js";
import { gather } from "./gather.js";
import { OPENING, pageHtml } from "./html.js";

export interface PageOptions extends OverviewOptions, JobOptions {
  /** A portion of one integral. Its parameters get sliders, which open at its values. Default: that of `explore`. */
  portion?: PortionFunction;
  /** Default "Stars under tides", or without a host, "Stars in a galaxy". */
  title?: string;
  /** Plain text below the title. Default: the galaxy's mass and size, and the number of particles. */
  description?: string;
  /** What the charts call the portion's component. Default "stars". */
  label?: string;
  /** The snapshot that the page opens at, in Gyr, or the run's "first" or "last". Default: the last on the slider. */
  time?: SnapshotTime;
  /** The snapshots on the time slider, in Gyr. Default: all, or 49 spread evenly if there are more. */
  times?: ArrayLike<number>;
  /** Where the view looks from at first, and what it shows. Default: that of `explore`. */
  view?: Partial<Camera>;
  /** True replaces any file at the path, and false none. Default: only a page that tidelab wrote is replaced. */
  overwrite?: boolean;
}

export type LaboratoryOptions = Pick<PageOptions, "title" | "description" | "overwrite">;

const RULES = {
  portion: callback<PortionFunction>("a portion, such as schechter({ … }) or explorer.portion").optional(),
  title: text().optional(),
  description: text().optional(),
  label: valueWhere<string>(
    (label) => typeof label === "string" && !["", DARK_MATTER, TOTAL].includes(label),
    `some text other than "${DARK_MATTER}" and "${TOTAL}"`,
  ).default("stars"),
  time: TIME,
  times: valueWhere<ArrayLike<number>>(
    (times) => isNumberList(times) && times.length > 0,
    "a list of snapshot times, in Gyr",
  ).optional(),
  radius: positive("kpc").optional(),
  outerRadius: positive("kpc").optional(),
  lineOfSight: valueWhere<LineOfSight>(
    (value) => (typeof value === "string" || Array.isArray(value)) && LINE_OF_SIGHT.safeParse(value).success,
    '"x", "y", "z" or a direction [x, y, z] that is not zero',
  ).optional(),
  view: checkedLater<object>().optional(),
  overwrite: flag().optional(),
  ...JOB_RULES,
};

const PAGE: Replaceable = {
  name: "a page",
  recognise: (opening) => (fromUtf8(opening.subarray(0, OPENING.length)) === OPENING ? "ours" : "not ours"),
};

function describe({ model, particles, times }: Satellite, remark?: string): string {
  const span = times.length > 1 ? `, followed for ${brief(times[times.length - 1] - times[0])} Gyr` : "";
  return (
    `A galaxy of ${formatNumber(model.mass)} M☉ and half-mass radius ${formatNumber(model.halfMassRadius)} kpc, ` +
    `as ${particles.toLocaleString("en")} particles${span}. ${remark ? `${remark} ` : ""}Drag a slider to paint other stars on it.`
  );
}

/** Refuses a bad path at once. The function that it returns writes the page, and gives its full path. */
function pageWriter(
  argument: string,
  path: string,
  overwrite: boolean | undefined,
): (html: string) => Promise<string> {
  if (!/\.html?$/i.test(checkValue(argument, text("a path"), path)))
    throw new RangeError(`${argument.split(":")[0]}: the path must end in .html, but got ${show(path)}.`);
  const rule = { overwrite, replaceable: PAGE };
  checkSavable(path, rule);
  const target = paths.resolve(path);
  return (html) => saveFile(target, html, rule).then(() => target);
}

/**
 * Writes an explorer as one HTML file that needs no kernel and no network. Returns its full path.
 * @remarks
 * A portion travels as code if it uses only its arguments and `Math`. Any other portion, such as one from
 * `portionFromDensity`, travels as a table, and may have two parameters besides its amplitude. Its slider then moves in
 * 96 steps, or 16 each if there are two. A portion with a step, or of two integrals, is refused.
 *
 * The view holds at most 500,000 particles over all snapshots, so fewer `times` give a sharper view. The charts use all
 * the particles.
 *
 * The address holds the state, as in `explorer.html#beta=12&time=8&view.frame=host`. If a name is unknown or a value is
 * out of range, the page says so and uses its defaults. In the browser's console, `await plotted()` gives the rows of
 * each chart.
 * @example
 * await savePage(satellite, "explorer.html", { portion: extendedStars, time: "first" });
 */
export async function savePage(satellite: Satellite, path: string, options?: PageOptions): Promise<string> {
  if (!(satellite instanceof Satellite))
    throw new TypeError(`savePage takes a Satellite and a path, but got ${show(satellite)} first.`);
  const {
    title = satellite.history.feelsTides ? "Stars under tides" : "Stars in a galaxy",
    description,
    overwrite,
    ...wishes
  } = checkOptions("savePage", RULES, options);
  const view = checkView("savePage: view", wishes.view);
  const write = pageWriter("savePage: the second argument", path, overwrite);
  const { portion, remark } = wishes.portion ? { portion: wishes.portion } : defaultStars(satellite);
  const heading = { title, description: description ?? describe(satellite, remark) };
  return write(pageHtml(heading, await gather(satellite, { ...wishes, portion, view })));
}

/**
 * Writes the laboratory: one HTML file in which the reader chooses a halo and an orbit, and the simulation runs in the
 * browser. Returns its full path.
 * @remarks
 * The halo has ρ ∝ r^−γ (r + a)^(γ−4), truncated at 19 a, and is followed for 12 Gyr with the expansion. The orbit
 * starts at apocentre, in the plane of the published orbit. Its first pericentre is the slider's within 1%, but the
 * disc moves later pericentres, and those of tight circular orbits, by up to 14% at 10 kpc.
 * @example
 * await saveLaboratory("laboratory.html", { title: "Tides, for Tuesday's class" });
 */
export async function saveLaboratory(path: string, options?: LaboratoryOptions): Promise<string> {
  const rules = { title: RULES.title, description: RULES.description, overwrite: RULES.overwrite };
  const {
    title = "A dwarf galaxy in the Milky Way's tides",
    description = "Change the halo or the orbit, and the simulation starts again. The stars can be changed at any moment.",
    overwrite,
  } = checkOptions("saveLaboratory", rules, options);
  const write = pageWriter("saveLaboratory: the first argument", path, overwrite);
  return write(pageHtml({ title, description }, "laboratory"));
}
