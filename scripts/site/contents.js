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

/** The folders of src/ whose public names each topic lists. */
const FOLDERS = {
  "Satellites and runs": ["satellite", "runs", "gravity", "surveys"],
  Models: ["models"],
  "Hosts and orbits": ["potentials"],
  "Portions and measurements": ["portions", "measure"],
  "Dwarfs, streams and the sky": ["dwarfs", "reconstruct", "streams", "sky", "mocks"],
  "Observations and fits": ["observations", "fit"],
  Charts: ["charts"],
  "Widgets and pages": ["interact", "view", "page"],
  "Tables and snapshots": ["formats", "exchange"],
  "The published experiment": ["reference"],
};
const OTHER = "Constants and other names";
export const TOPICS = [...Object.keys(FOLDERS), OTHER];

export const topicOf = (folder) => TOPICS.find((topic) => FOLDERS[topic]?.includes(folder)) ?? OTHER;
