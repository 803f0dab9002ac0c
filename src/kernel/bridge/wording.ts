// The library's names, messages and doc comments, as Python spells them.

import { isMapping } from "../../base/records.js";

const KEYWORDS = ["with", "from", "lambda", "in", "is", "as", "class", "import", "global"];

export const pythonName = (name: string): string =>
  KEYWORDS.includes(name)
    ? `${name}_`
    : name.replace(/^[a-z]\w*$/, (word) => word.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));

/** Not within a path or a file's name. */
const CAMEL_CASE = /(?<![\w/\\-])[a-z][a-z\d]*[A-Z]\w*(?![\w/\\-]|\.[a-z]{2,4}\d?\b(?!\())/g;
const VALUE = String.raw`["[{…−\d-]|(?:true|false)\b|[\w.]+\(|[\w.]+ ?[,}]|lambda\b`;
const OPTION = new RegExp(String.raw`(?<=[{,\`] ?|[a-z] )([a-z]\w*): (?=${VALUE})`, "g");

const IDIOMS: readonly (readonly [RegExp, string])[] = [
  [/\b(?:new|await) (?=[A-Z]\w+[({`]|[a-z][\w.]*\()/g, ""],
  [/\(\{ ([\w, ]+) \}\) =>|\(([\w, ]*)\) =>/g, "lambda $1$2:"],
  [/\bMath\.(min|max)\b/g, "np.$1imum"],
  [/\bMath\.(?=[a-z])/g, "np."],
  [/\.\.\.(?=[a-z])/g, "**"],
  [/(?<=\.)with(?=\()|(?<=`)with(?=`)/g, "with_"],
  [/(?<!\b(?:its|the|a|their) )\btrue\b/g, "True"],
  [/(?<!\b(?:its|the|a|their) )\bfalse\b/g, "False"],
  [/\bRangeError\b/g, "ValueError"],
  [/\bis undefined\b/g, "is None"],
  [/\bAn Arquero table\b/g, "A table"],
];

/** Commas within a list or a call part no entries. */
const keywords = (entries: string): string =>
  entries.replace(
    /\[.*?\]|\(.*?\)|(?<=^|, )([a-z]\w*)(: |(?=,|$))/gi,
    (whole, name?: string, colon?: string) => (name ? `${name}=${colon ? "" : "…"}` : whole),
  );

/** `known` has the library's own names. Any other word, such as a user's column, stays as it is. */
export function inPython(text: string, known: ReadonlySet<string>): string {
  const isKnown = (word: string): boolean =>
    known.has(word) || known.has(word.replace(/(Error)?(Low|High)?$/, ""));
  let worded = text.replace(OPTION, (whole, name: string) => (isKnown(name) ? `${name}=` : whole));
  for (const [pattern, replacement] of IDIOMS) worded = worded.replace(pattern, replacement);
  // The innermost braces go first. Those that end a call become its keywords, and any others a dict.
  for (let before = ""; before !== worded;) {
    before = worded;
    worded = worded
      .replace(/(?<=\w\((?:[^()]*, )?)\{ ([^{}]*) \}(?=\))/g, (_, entries: string) => keywords(entries))
      .replace(/\{ ([a-z][^{}]*) \}/gi, (_, entries: string) => `dict(${keywords(entries)})`);
  }
  return worded.replace(CAMEL_CASE, (word) => (isKnown(word) ? pythonName(word) : word));
}

/** A result's flags repeat its warnings, so their advice is put as Python has it too. */
export function withFlagsInPython(result: unknown, known: ReadonlySet<string>): unknown {
  const worded = (flag: unknown): unknown =>
    isMapping(flag) && "code" in flag && typeof flag.message === "string"
      ? { ...flag, message: inPython(flag.message, known) }
      : flag;
  if (Array.isArray(result)) return result.map(worded);
  if (!isMapping(result) || result.constructor !== Object) return result;
  const { flags, summary } = result;
  if (!Array.isArray(flags) || typeof summary !== "string") return result;
  const text = summary.replace(/^Flag: .*/gm, (line) => inPython(line, known));
  return { ...result, flags: flags.map(worded), summary: text };
}
