// The sections of AGAMA's files: keys of any case with their values, and then perhaps rows of a table.

import { show, suggest } from "../../base/options.js";
import { faultIn, type TextFile } from "./text-files.js";

/** Other names that AGAMA takes for a key. */
const SYNONYMS: Readonly<Record<string, string>> = {
  sigma0: "surfacedensity",
  rho0: "densitynorm",
  rscale: "scaleradius",
  scaleradius2: "scaleheight",
  p: "axisratioy",
  q: "axisratioz",
  xi: "cutoffstrength",
  linearinterp: "interplinear",
};

export const isComment = (line: string): boolean => /^([#;]|$)/.test(line);

export const linesOf = ({ text }: TextFile): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());

export function numberIn(place: string, written: string): number {
  if (/^\+?inf(inity)?$/i.test(written)) return Infinity;
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(written)) return Number(written);
  throw faultIn(place, `${show(written)} is not a number. Write it as in 1.5e10, with no unit.`);
}

export class Section {
  /** For messages. */
  readonly place: string;
  /** The lines after "Coefficients" or "Timestamps", less the comments. */
  rows: string[] | undefined;
  private readonly values = new Map<string, { key: string; value: string }>();
  private readonly asked = new Set<string>();

  constructor(
    readonly file: TextFile,
    readonly title: string,
  ) {
    this.place = `${file.name}, [${title}]`;
  }

  add(line: string): void {
    const equals = line.indexOf("=");
    if (equals < 0) {
      if (this.rows) this.rows.push(line);
      else if (/^(coefficients|timestamps)$/i.test(line)) this.rows = [];
      else throw faultIn(this.place, `the line ${show(line)} is no "key = value". Start a comment with #.`);
      return;
    }
    const key = line.slice(0, equals).trim(),
      lower = key.toLowerCase(),
      name = Object.hasOwn(SYNONYMS, lower) ? SYNONYMS[lower] : lower;
    if (this.values.has(name)) throw faultIn(this.place, `${key} is given twice. Keep one.`);
    this.values.set(name, {
      key,
      value: line
        .slice(equals + 1)
        .split(/\s[#;]|#/)[0]
        .trim(),
    });
  }

  text(key: string): string | undefined {
    this.asked.add(key);
    return this.values.get(key.toLowerCase())?.value;
  }

  has(key: string): boolean {
    return this.text(key) !== undefined;
  }

  number(key: string, byDefault: number): number {
    const written = this.text(key);
    return written === undefined ? byDefault : numberIn(`${this.place}, ${key}`, written);
  }

  positive(key: string, byDefault: number): number {
    const value = this.number(key, byDefault);
    if (value > 0) return value;
    throw faultIn(this.place, `${key} must be above 0, but is ${value}.`);
  }

  /** Refuses a key that nothing has asked for, since it would otherwise be lost without a word. */
  finish(): void {
    const known = [...this.asked],
      lower = known.map((key) => key.toLowerCase());
    for (const [name, { key }] of this.values)
      if (!lower.includes(name))
        throw faultIn(this.place, `this type has no ${show(key)}. ${suggest(key, known)}`);
  }
}

/** Those whose titles start with "Potential". AGAMA's files may also describe other things. */
export function potentialSections(file: TextFile): Section[] {
  const sections: Section[] = [];
  let current: Section | undefined;
  for (const line of linesOf(file).filter((line) => !isComment(line))) {
    const title = /^\[([^\]]*)\]/.exec(line)?.[1].trim();
    if (title === undefined) current?.add(line);
    else if (/^potential/i.test(title)) sections.push((current = new Section(file, title)));
    else current = undefined;
  }
  if (sections.length > 0) return sections;
  throw faultIn(
    file.name,
    "it has neither a [Potential] section, as AGAMA's files do, nor a class, as gala's do. Save it again with AGAMA's export or gala's save.",
  );
}
