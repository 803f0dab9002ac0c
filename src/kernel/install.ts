// Registers the kernel and the front-end extension with Jupyter, which needs only files in its data folder.

import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { builtPath } from "../base/platform/node/built.js";
import { findOnPath, outputOf, prefixOf } from "./python.js";

export interface Place {
  user?: boolean;
  sysPrefix?: boolean;
  prefix?: string;
}

const WIDGET_MANAGER = "labextensions/@jupyter-widgets/jupyterlab-manager/package.json";
const GET_JUPYTER =
  'Install it with "pip install jupyterlab jupyterlab_widgets", or let "tidelab lab" set up its own.';

const folders = (data: string): [string, string] => [
  join(data, "kernels/tidelab"),
  join(data, "labextensions/tidelab"),
];

export const dataUnder = (prefix: string): string => resolve(prefix, "share/jupyter");

/** Jupyter's own rule, for when it is not there to ask. */
function usualUserData(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library/Jupyter");
  return join(
    (process.platform === "win32" ? APPDATA : XDG_DATA_HOME) || join(homedir(), ".local/share"),
    "jupyter",
  );
}

/** The data folder that a choice of place means. */
export function dataFolder({ user, sysPrefix, prefix }: Place): string {
  if ([user, sysPrefix, prefix !== undefined].filter(Boolean).length > 1)
    throw new Error("Give only one of --user, --sys-prefix and --prefix.");
  if (prefix !== undefined) return dataUnder(prefix);
  const jupyter = findOnPath("jupyter");
  if (!sysPrefix) return (jupyter && outputOf(jupyter, ["--data-dir"])) || usualUserData();
  if (jupyter) return dataUnder(prefixOf(jupyter));
  throw new Error(
    `--sys-prefix means Jupyter's environment, but there is no jupyter on the PATH. ${GET_JUPYTER}`,
  );
}

/** Returns the folders that it wrote. */
export function install(data: string): string[] {
  const [kernel, extension] = folders(data);
  const spec = {
    argv: [process.execPath, builtPath("kernel/main.js"), "{connection_file}"],
    display_name: "tidelab (TypeScript)",
    language: "typescript",
    // Node hears no signals on Windows.
    interrupt_mode: process.platform === "win32" ? "message" : "signal",
  };
  try {
    rmSync(extension, { recursive: true, force: true });
    cpSync(builtPath("labextension"), extension, { recursive: true });
    mkdirSync(kernel, { recursive: true });
    writeFileSync(join(kernel, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  } catch (cause) {
    const { message } = cause as Error;
    throw new Error(`Could not write to ${data} (${message}). Choose another place, such as --user.`, {
      cause,
    });
  }
  return [kernel, extension];
}

/** Returns the folders that it removed. */
export function uninstall(data: string): string[] {
  const present = folders(data).filter((folder) => existsSync(folder));
  for (const folder of present) rmSync(folder, { recursive: true });
  return present;
}

/** A sentence for each thing that still keeps widgets from working with what is installed in `data`. */
export function whatIsMissing(data: string): string[] {
  const inPrefix = ["../../bin/jupyter", "../../Scripts/jupyter.exe"].map((path) => join(data, path));
  const isOwn = data === dataUnder(join(data, "../.."));
  const jupyter = findOnPath("jupyter");
  const chosen = (isOwn && inPrefix.find(existsSync)) || jupyter;
  const paths = chosen && outputOf(chosen, ["--paths", "--json"]);
  if (!paths) return [`Jupyter is missing: there is no working jupyter on the PATH. ${GET_JUPYTER}`];
  const searched = (JSON.parse(paths) as { data: string[] }).data;
  const has = (file: string): boolean => searched.some((folder) => existsSync(join(folder, file)));
  const missing = [];
  if (!has("lab/static") && !outputOf(chosen, ["lab", "--version"]))
    missing.push(`JupyterLab is missing for ${chosen}. Install it with "pip install jupyterlab".`);
  if (!has(WIDGET_MANAGER))
    missing.push(
      `jupyterlab_widgets is missing for ${chosen}, so no slider can show. Install it with "pip install jupyterlab_widgets".`,
    );
  if (!has("kernels/tidelab"))
    missing.push(`${chosen} does not look in ${data}. Add that folder to JUPYTER_PATH.`);
  return missing;
}
