// The manual and the API reference, with one search. TypeDoc makes them from docs/ and from the doc comments.

import { cpSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import formulas from "@vscode/markdown-it-katex";
import { Application, Converter, DefaultTheme, JSX, KindRouter, PageEvent } from "typedoc";
import { chapters, MERGED, TOPICS } from "./contents.js";
import { LINKS } from "./links.js";
import { extendSearch } from "./manual-search.js";
import { prepare, TYPES, undescribed } from "./prepare.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** TypeDoc reads a backslash in a path as an escape. */
const inRoot = (path) => join(ROOT, path).replaceAll("\\", "/");
const fileOf = (page) => basename(page.project.files.getReflectionPath(page));

/** docs/trust.md becomes trust.html, whatever its title, and the list of public names is api.html. */
class Router extends KindRouter {
  getIdealBaseName(target) {
    return target.isDocument() ? fileOf(target).replace(/\.md$/, "") : super.getIdealBaseName(target);
  }

  /** Some entries of the search have no page in the manual, and bring their own address. */
  getFullUrl(target) {
    return target.address ?? super.getFullUrl(target);
  }

  buildPages(project) {
    const pages = super.buildPages(project);
    pages.find(({ url }) => url === "modules.html").url = "api.html";
    this.fullUrls.set(project, "api.html");
    return pages;
  }
}

/** The side bar follows the README's table, and then lists the API by topic. */
class Theme extends DefaultTheme {
  buildNavigation(project) {
    const entry = (target, text = target.name) => ({ text, path: this.router.getFullUrl(target) });
    const pageAt = (file) => project.documents.find((page) => fileOf(page) === file);
    const topics = project.groups.map(({ title, children }) => ({
      text: title,
      children: children.map((child) => entry(child)),
    }));
    return [
      ...chapters().map(({ title, pages }) => ({
        text: title,
        children: pages.map(({ label, file }) => entry(pageAt(file), label)),
      })),
      { ...entry(project, "API reference"), children: topics },
    ];
  }
}

/** Formulas are typeset as the site is built, so it needs only KaTeX's style sheet and fonts. */
function copyKatex(folder) {
  const katex = dirname(createRequire(import.meta.url).resolve("katex"));
  const filter = (path) => statSync(path).isDirectory() || path.endsWith(".woff2");
  cpSync(join(katex, "fonts"), join(folder, "fonts"), { recursive: true, filter });
  for (const file of ["katex.min.css", "../LICENSE"]) cpSync(join(katex, file), join(folder, basename(file)));
}

const forwardTo = (address) =>
  `<!doctype html><meta http-equiv="refresh" content="0; url=${address}"><a href="${address}">This page has moved.</a>`;

export async function buildManual(folder) {
  const app = await Application.bootstrap({
    name: "tidelab",
    entryPoints: [inRoot("src/public.ts")],
    tsconfig: inRoot("tsconfig.json"),
    readme: inRoot("README.md"),
    projectDocuments: [inRoot("docs/*.md")],
    customCss: inRoot("scripts/site/manual.css"),
    // The build has checked the types.
    skipErrorChecking: true,
    alwaysCreateEntryPointModule: false,
    excludeInternal: true,
    excludeProtected: true,
    excludeExternals: true,
    disableGit: true,
    sourceLinkTemplate: "{path}",
    groupOrder: [...TOPICS, TYPES, "Constructors", "Methods", "*"],
    sort: ["required-first", "source-order"],
    useFirstParagraphOfCommentAsSummary: true,
    searchInComments: true,
    searchInDocuments: true,
    highlightLanguages: ["javascript", "typescript", "python", "bash", "yaml", "json", "html"],
    markdownItLoader: (parser) => parser.use(formulas.default),
    headings: { readme: false, document: false },
    visibilityFilters: {},
    includeHierarchySummary: false,
    hideGenerator: true,
    validation: { notExported: false },
    logLevel: "Warn",
    router: "tidelab",
    theme: "tidelab",
  });
  app.renderer.defineRouter("tidelab", Router);
  app.renderer.defineTheme("tidelab", Theme);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => prepare(project));
  extendSearch(app.renderer);

  // TypeDoc's own links in the tool bar cannot be relative, and the site must work at any address.
  app.renderer.on(PageEvent.END, (page) => {
    const root = "../".repeat(page.url.split("/").length);
    const links = Object.entries(LINKS).map(([name, path]) => `<a href="${root}${path}">${name}</a>`);
    page.contents = page.contents
      .replace('<div id="tsd-toolbar-links">', `$&${links.join("")}`)
      .replace('<div class="site-menu">', `$&<nav class="phone-links">${links.join("")}</nav>`);
    if (page.contents.includes('class="katex"'))
      page.contents = page.contents.replace(
        "</head>",
        `<link rel="stylesheet" href="${root}manual/katex/katex.min.css">$&`,
      );
    if (page.url === "api.html") page.contents = page.contents.replace("<h1>tidelab", "<h1>API reference");
  });
  app.renderer.hooks.on("head.end", () => JSX.createElement("link", { rel: "icon", href: "data:," }));

  const project = await app.convert();
  if (project) {
    for (const name of undescribed(project)) app.logger.warn(`${name} needs a doc comment.`);
    // The list of public names leaves out the manual's pages.
    project.groups = project.groups.filter(({ title }) => title !== "Documents");
    for (const { children } of project.groups) children.sort((a, b) => a.name.localeCompare(b.name, "en"));
    await app.generateDocs(project, folder);
    copyKatex(join(folder, "katex"));
    for (const [page, address] of Object.entries(MERGED))
      writeFileSync(join(folder, `${page}.html`), forwardTo(address));
  }
  if (app.logger.hasErrors()) throw new Error("TypeDoc could not build the manual. Its errors are above.");
}
