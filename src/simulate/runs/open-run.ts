import { paths } from "../../base/files.js";
import { checkValue, valueWhere } from "../../base/options.js";
import { addressOf, isFileSource, pathOf } from "../../base/sources.js";
import { copyToMemory, downloadRun } from "../../files/storage/download-run.js";
import { openFolder } from "../../files/storage/run-folder.js";
import { restoreSetup } from "./description.js";
import { Run } from "./run.js";

const FOLDER = valueWhere((value) => isFileSource(value) && !(value instanceof Blob), "a path or a URL");

export async function openRun(source: string | URL): Promise<Run> {
  checkValue("Satellite.open: the folder", FOLDER, source);
  const path = pathOf(source);
  const place = path === undefined ? String(source) : paths.resolve(path);
  const folder = path === undefined ? await downloadRun(addressOf(source)) : openFolder(place);
  if (!folder)
    throw new Error(
      `There is no run in ${place}: it has no run.json. Check the path, or make a run with evolve({ folder }).`,
    );
  if (folder.entries.length === 0)
    throw new Error(`The run in ${place} has no snapshot yet. Call evolve with this folder first.`);
  const run = new Run(folder.restore(restoreSetup), folder);
  if (path === undefined) run.store = copyToMemory(folder);
  return run;
}
