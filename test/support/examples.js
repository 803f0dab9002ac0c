// The `@example` of each public function, class and method, read from the doc comments in src/.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import * as library from "../../src/index.js";
import { ROOT } from "./tools.js";

export const FUNCTIONS = Object.keys(library).filter((name) => typeof library[name] === "function");

/** The classes whose methods have examples of their own. `Measured` holds most of a `Component`'s. */
export const CLASSES =
  "Satellite Merger Measured Component Populations Response Survey EquilibriumComponent Dwarf".split(" ");

/** What the examples may take as given, as docs/conventions.md states it. */
export const PREAMBLE = /^```js\n(.*?)^```/ms.exec(
  readFileSync(join(ROOT, "docs/conventions.md"), "utf8"),
)[1];

function documented(name, node) {
  const comment = node.jsDoc?.at(-1)?.getText() ?? "";
  const text = comment.slice(3, -2).replace(/^ *\* ?/gm, "");
  const [description, example = ""] = text.split("@example").map((part) => part.trim());
  const isHidden = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return isHidden || text.includes("@internal") ? [] : [{ name, description, example }];
}

function publicIn(node) {
  const name = (node.declarationList?.declarations[0] ?? node).name?.text;
  if (!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return [];
  // Only some of a widget's methods have examples.
  if (name === "Explorer")
    return node.members
      .filter(ts.isMethodDeclaration)
      .flatMap((method) => documented(`${name}.${method.name.text}`, method))
      .filter(({ example }) => example);
  const methods = CLASSES.includes(name) ? node.members.filter(ts.isMethodDeclaration) : [];
  return [
    ...(FUNCTIONS.includes(name) || (methods.length > 0 && name !== "Measured")
      ? documented(name, node)
      : []),
    ...methods.flatMap((method) => documented(`${name}.${method.name.text}`, method)),
  ];
}

/** Some folders have an inner function of a public one's name, so only the files that a public.ts names are read. */
function publicFiles() {
  const lists = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) =>
    file.endsWith("public.ts"),
  );
  const files = lists.flatMap((list) =>
    [...readFileSync(join(ROOT, "src", list), "utf8").matchAll(/from "(.*)\.js"/g)].map(([, file]) =>
      join(ROOT, "src", list, "..", `${file}.ts`),
    ),
  );
  // `Measured` is public only as the base of `Component`.
  return [...new Set([...files, join(ROOT, "src/measure/measured.ts")])];
}

/** `{ name, description, example }` for each. Of overloads, the first with an example stands for all. */
export const DOCUMENTED = publicFiles()
  .flatMap(
    (file) => ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true).statements,
  )
  .flatMap(publicIn)
  .filter((one, _, all) => {
    const forms = all.filter(({ name }) => name === one.name);
    return one === (forms.find(({ example }) => example) ?? forms[0]);
  });
