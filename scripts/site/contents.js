// The order of the manual's pages, and the topics of the API reference.

import { readFileSync } from "node:fs";

/** The README's table of pages, as `{ title, pages: [{ label, file }] }` for each row. */
export function chapters() {
  const readme = readFileSync(new URL("../../README.md", import.meta.url), "utf8");
  const rows = [...readme.split("## The manual")[1].matchAll(/^\| (.+?) +\| (\[.*)$/gm)];
  return rows.map(([, title, links]) => ({
    title,
    pages: [...links.matchAll(/\[(.+?)\]\(docs\/(.+?)\)/g)].map(([, label, file]) => ({ label, file })),
  }));
}

/** What follows the # in a link to a heading, on GitHub and on the site. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

/** Where the addresses of former pages lead. */
export const MERGED = {
  binder: "teaching.html#binder",
  browser: "page.html#in-your-own-web-page",
  charts: "measurements.html#charts",
  "command-line": "installing.html#the-command-line",
  glossary: "conventions.html#glossary",
  landing: "dwarfs.html#land-on-todays-position",
  mergers: "models.html#mergers",
  populations: "portions.html#several-populations",
  "real-dwarfs": "trust.html#resolving-compact-stars",
  remnants: "measurements.html#bound-remnants",
  shapes: "models.html#flattening-and-rotation",
  widgets: "kernel.html#your-own-widgets",
};

/** The wings of src/, or their folders, whose public names each topic lists. */
const FOLDERS = {
  "Satellites and runs": ["satellite", "runs", "stepping", "gravity", "landing", "surveys", "executor"],
  Models: ["models"],
  "Hosts and orbits": ["potentials"],
  "Portions and measurements": ["portions", "measure"],
  "Dwarfs, streams and the sky": ["dwarfs", "reconstruct", "streams", "stream-fit", "sky", "mocks"],
  "Observations and fits": ["observations", "fit", "jeans"],
  Charts: ["charts"],
  "Widgets and pages": ["widgets", "display", "explorer", "view", "page"],
  "Tables and snapshots": ["tables", "snapshots", "exchange", "write-map.ts"],
  "The published experiment": ["reference"],
  "Warnings, constants and other names": ["base"],
};
export const TOPICS = Object.keys(FOLDERS);

export function topicOf(file) {
  const folders = /.*\/src\/([^/]+)\/([^/]+)/.exec(file).slice(1);
  const topic = TOPICS.find((name) => folders.some((folder) => FOLDERS[name].includes(folder)));
  if (!topic)
    throw new Error(`${file} has public names but no topic. List its folder in scripts/site/contents.js.`);
  return topic;
}
