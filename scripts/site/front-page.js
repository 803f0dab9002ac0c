// The laboratory, with links to the rest of the site.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { saveLaboratory } from "../../dist/index.js";
import { LINKS } from "./links.js";

const STYLE = `header nav { margin-left: auto; display: flex; gap: 6px; }
header nav a { padding: 3px 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--raised);
  color: inherit; font-weight: 600; text-decoration: none; }
header nav a:hover { border-color: var(--ink); }
@media (max-width: 700px) { header nav { margin: 6px 0; } }`;

export async function buildFrontPage(site) {
  const path = await saveLaboratory(join(site, "index.html"), {
    title: "tidelab",
    description: "A dwarf galaxy in the Milky Way's tides, simulated in your browser. Drag any slider.",
  });
  const links = ["Atlas", "Manual", "API", "Course"].map((name) => `<a href="${LINKS[name]}">${name}</a>`);
  const nav = `<style>${STYLE}</style><nav aria-label="Site">${links.join("")}</nav>`;
  writeFileSync(path, readFileSync(path, "utf8").replace("</header>", `${nav}</header>`));
}
