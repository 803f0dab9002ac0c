// The one file: markup, style, data and script.

import { platform } from "#platform";
import { fromUtf8, toBase64 } from "../../base/bytes.js";
import { asText } from "../../base/markup.js";
import { version } from "../../base/version.js";
import type { PageContents } from "./contents.js";

/** How every page begins, whichever version wrote it. */
export const OPENING = '<!doctype html>\n<html lang="en" data-generator="tidelab">';

export interface Heading {
  readonly title: string;
  readonly description: string;
}

export function pageHtml({ title, description }: Heading, contents: PageContents | "laboratory"): string {
  const [script, style] = ["js", "css"].map((ending) =>
    fromUtf8(platform.builtFile(`browser/page.${ending}`)),
  );
  const digest = toBase64(platform.sha256([script]));
  // The browser itself then forbids every request, and every other script. Vega and the portion compile functions.
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; worker-src blob:; script-src 'sha256-${digest}' 'unsafe-eval'`;
  return `${OPENING}
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<title>${asText(title)}</title>
<style>${style}</style>
</head>
<body>
<header><h1>${asText(title)}</h1>
<p id="description">${asText(description)}</p></header>
<noscript><p>This page draws with JavaScript, which is turned off.</p></noscript>
<div id="trouble" role="alert"></div>
<main></main>
<footer>
<p>The total mass is simulated once for each halo and orbit. The portion function P is the share of each particle's mass that
belongs to the ${asText(contents === "laboratory" ? "stars" : contents.label)}, and the rest is dark matter. Bands show the shot noise.
The address of this page holds all that you have set: copy it to share the view.</p>
<p>Made with tidelab ${version}. The method is that of Nipoti, Cherchi, Iorio &amp; Calura 2021, arXiv:2012.06600.</p>
</footer>
<script id="contents" type="application/json">${JSON.stringify(contents).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
