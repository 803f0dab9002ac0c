// The library's "#platform" in the kernel's worker: the browser's, with the file browser and the site's own files.

import { inspect } from "node-inspect-extracted";
import { platform as browser } from "../../dist/base/platform/browser/index.js";
import type { Platform } from "../../src/base/platform/contract.js";
import { pageService } from "./page.js";
import { DRIVE } from "./protocol.js";

/** The notebook's. */
export const FOLDER: string = browser.paths.resolve(`${DRIVE}/${self.name}`);

export const siteFile = (name: string): URL => new URL(name, location.href);

/** Its callers cannot wait, and in a worker a request may block. */
function fetchAtOnce(name: string): Uint8Array {
  const request = new XMLHttpRequest();
  request.open("GET", siteFile(name), false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status === 200) return new Uint8Array(request.response as ArrayBuffer);
  throw new Error(`The site answers ${request.status} for ${siteFile(name)}. Reload the page.`);
}

const fetched = new Map<string, Uint8Array>();

export const platform: Platform = {
  ...browser,
  paths: { ...browser.paths, resolve: (...parts) => browser.paths.resolve(FOLDER, ...parts) },
  drive: { read: pageService("read"), write: pageService("write") },
  svgToPng: pageService("svgToPng"),
  inspect: (value) => inspect(value),
  builtFile(name) {
    if (!name.startsWith("browser/")) return browser.builtFile(name);
    if (!fetched.has(name)) fetched.set(name, fetchAtOnce(name));
    return fetched.get(name) as Uint8Array;
  },
};
