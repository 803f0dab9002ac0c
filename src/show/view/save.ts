import { lettersOf } from "../../base/bytes.js";
import { paths } from "../../base/files.js";
import { checkOptions, checkValue, flag, show, text, wholeNumber } from "../../base/options.js";
import { JOB_RULES, type JobOptions, runJob } from "../../base/progress.js";
import { checkSavable, type Replaceable, saveFile } from "../../files/storage/save-file.js";
import { saveSvgAs } from "../charts/render.js";
import type { ViewContents } from "./contents.js";
import { GIF_MARK, MOVIE_WIDTH, movieOf, PICTURE_WIDTH, Pictures } from "./picture.js";

export interface SaveViewOptions extends JobOptions {
  /** In pixels, from 240 to 4000; a PNG file has twice as many. Default 960 for a picture, and 640 for a movie. */
  width?: number;
  /** True replaces any file at the path, and false none. Default: only a picture or a movie that tidelab wrote is replaced. */
  overwrite?: boolean;
}

const RULES = { width: wholeNumber(240, 4000).optional(), overwrite: flag().optional(), ...JOB_RULES };

const MOVIE: Replaceable = {
  name: "a movie",
  recognise: (opening) => (lettersOf(opening.subarray(0, 1024)).includes(GIF_MARK) ? "ours" : "not ours"),
};

/** A picture shows `now`, and a movie goes through `snapshots`. */
export async function saveView(
  now: ViewContents,
  snapshots: readonly (() => ViewContents)[],
  path: string,
  options?: SaveViewOptions,
): Promise<void> {
  const ending = paths
    .extname(checkValue("saveView: the first argument", text("a path"), path))
    .toLowerCase();
  const { width, overwrite, ...job } = checkOptions("saveView", RULES, options);
  if (![".png", ".svg", ".pdf", ".gif"].includes(ending))
    throw new RangeError(
      `saveView: the path must end in .png, .svg or .pdf, or for a movie in .gif, but got ${show(path)}.`,
    );
  job.signal?.throwIfAborted();
  if (ending !== ".gif")
    return saveSvgAs("saveView", async () => new Pictures(width ?? PICTURE_WIDTH).svg(now), path, {
      overwrite,
    });
  const rule = { overwrite, replaceable: MOVIE };
  checkSavable(path, rule);
  const bytes = await runJob("Making the movie", job, (signal, report) =>
    movieOf(snapshots, width ?? MOVIE_WIDTH, (fraction) => {
      signal.throwIfAborted();
      report({ fraction, detail: "" });
    }),
  );
  await saveFile(path, bytes, rule);
}
