// The atlas's pages, from the entries in atlas/. Each page holds its data, and widgets/atlas/ draws it.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build as bundle } from "esbuild";
import { formatNumber } from "../../dist/base/format-number.js";
import { asText } from "../../dist/base/markup.js";
import { without } from "../../dist/base/records.js";
import { entriesIn, TABLE_FILE } from "../../dist/infer/atlas/atlas.js";
import { atlasEcsv, CREDIT } from "../../dist/infer/atlas/table.js";
import { fileNameOf } from "../../dist/physics/dwarfs/names.js";
import { LINKS } from "./links.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

function page({ title, description, script, contents, madeBy }) {
  const links = ["Laboratory", "Atlas", "Manual", "Course"].map(
    (name) => `<a href="../${LINKS[name]}">${name}</a>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<link rel="stylesheet" href="style.css">
<title>${asText(title)} · tidelab</title>
</head>
<body>
<nav aria-label="Site"><b>tidelab</b>${links.join("")}</nav>
<header><h1>${asText(title)}</h1><p>${asText(description)}</p></header>
<noscript><p>This page draws with JavaScript, which is turned off. The <a href="${TABLE_FILE}">table</a> needs none.</p></noscript>
<main></main>
<footer>
<p>These are predictions, and they rest on priors and on stars that began round and compact. Foreground stars and dust are left out, and a survey reaches less deep for a distant dwarf.
The manual gives <a href="../manual/atlas.html">the method and its limits</a>.</p>
<p>${asText(CREDIT)}</p>
<p>Made by <code>${asText(madeBy.command)}</code>, with tidelab ${asText(madeBy.version)} and the catalogue of ${asText(madeBy.catalogue)}.</p>
</footer>
<script id="contents" type="application/json">${JSON.stringify(contents).replaceAll("<", "\\u003c")}</script>
<script src="${script}.js"></script>
</body>
</html>
`;
}

function describe({ distance, stellarMass, halfLightRadius, dispersion, dispersionUpperLimit }) {
  const speed = dispersion ? `of ${dispersion}` : dispersionUpperLimit && `below ${dispersionUpperLimit}`;
  const size = `${Number((1000 * halfLightRadius).toPrecision(3))} pc`;
  return `It lies ${Math.round(distance)} kpc away, and has ${formatNumber(stellarMass, 2)} M☉ of stars with a half-light radius of ${size}${speed ? ` and a dispersion ${speed} km/s` : ""}.`;
}

export async function buildAtlas(folder, entries = entriesIn(join(ROOT, "atlas"))) {
  mkdirSync(folder, { recursive: true });
  const options = {
    bundle: true,
    minify: true,
    target: ["es2022"],
    logLevel: "warning",
    absWorkingDir: ROOT,
    outdir: folder,
  };
  await bundle({ ...options, entryPoints: ["widgets/atlas/style.css"] });
  await bundle({
    ...options,
    entryPoints: ["widgets/atlas/index.ts", "widgets/atlas/dwarf.ts"],
    loader: { ".css": "text" },
  });
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write(TABLE_FILE, atlasEcsv(entries));
  write(
    "index.html",
    page({
      title: "An atlas of the Milky Way's dwarfs",
      description: `What tides have taken from ${entries.filter(({ refusal }) => !refusal).length} dwarf galaxies, and where their lost stars should be.`,
      script: "index",
      contents: entries.map((entry) => without(entry, "sample", "orbits", "history", "summary", "typical")),
      madeBy: entries[0].madeBy,
    }),
  );
  for (const entry of entries) {
    const { name: title, observed, madeBy } = entry;
    write(
      `${fileNameOf(title)}.html`,
      page({ title, description: describe(observed), script: "dwarf", contents: entry, madeBy }),
    );
  }
}
