// Tables that are described byte by byte: above the data by the AAS journals, and in a ReadMe by the CDS.

import type { Comment } from "../../../base/column-facts.js";
import { wildcard } from "../../../base/files.js";
import { warn } from "../../../base/warnings.js";
import type { Column } from "../columns.js";
import { declaredUnit } from "../header.js";
import { type Layout, typeOfFormat } from "../layout.js";
import { checkSize } from "../limits.js";
import { checkOverlap, type Field, fixedWidthColumns } from "./fixed-width.js";

const OPENING = /^\s*Byte-(?:by|per)-byte Description(?: of)?(?: files?)?:?(.*)/i;
const RULE = /^(-{20,}|={20,})\s*$/;
/** Bytes, format, unit, label and explanation. */
const FIELD = /^ {0,8}(\d+)(?: *- *(\d+))? +(\d*[AIFED]\d[\d.]*) +(\S+) +(\S+)(.*)/;
/** Before an explanation: a star for a note, a range, a ? for blanks or the value that means none, and an order. */
const MARKS = /^\*?(?:[[\]][^\s[\]]*[[\]](?=[\s?!+-]|$))?(?:\?(?:=(\S+))?|!)?(?:[+-]=?(?= ))?/;

export interface ReadMe {
  readonly file: string;
  readonly lines: readonly string[];
}

interface Description {
  readonly fields: Field[];
  readonly notes: Comment[];
  /** Of the first field, from 1. */
  readonly line: number;
  /** Where the rows would start, from 0. */
  readonly end: number;
}

const commentsIn = (lines: readonly string[], from: number, to: number): Comment[] =>
  lines
    .slice(from, to)
    .flatMap((text, index) =>
      text.trim() && !RULE.test(text) ? [{ line: from + index + 1, text: text.trim() }] : [],
    );

/** A format such as 3F5.1 is several columns. */
function repeated(field: Field, count: number): Field[] {
  const { name, from, to } = field,
    width = (to - from) / count;
  if (count < 2 || count > 100 || !Number.isInteger(width)) return [field];
  return Array.from({ length: count }, (_, i) => ({
    ...field,
    name: `${name}_${i + 1}`,
    from: from + i * width,
    to: from + (i + 1) * width,
  }));
}

/** Several opening lines may stand over one description, each for other files. */
function lastOpening(lines: readonly string[], opening: number): number {
  while (OPENING.test(lines[opening + 1] ?? "")) opening++;
  return opening;
}

function descriptionAt(file: string, lines: readonly string[], first: number): Description {
  const opening = lastOpening(lines, first);
  const next = lines.findIndex((line, index) => index > opening && OPENING.test(line));
  const section = next < 0 ? lines : lines.slice(0, next);
  const rules = section.flatMap((line, index) => (index > opening && RULE.test(line) ? [index] : []));
  const entries: string[][] = [];
  for (const line of lines.slice(rules[1] + 1, rules[2])) {
    const match = FIELD.exec(line);
    if (match) entries.push(match.slice(1));
    else entries.at(-1)?.push(line);
  }
  if (rules.length < 3 || entries.length === 0)
    throw new RangeError(
      `${file}, line ${opening + 1}: the byte-by-byte description lists no columns. Check that the file is whole.`,
    );
  checkSize(file, 0, entries.length);
  const fields = entries.flatMap(([first, last = first, format, unit, name, ...words]) => {
    const explanation = words.map((line) => line.trim()).join(" ");
    const [marks, nullValue] = MARKS.exec(explanation) as RegExpExecArray;
    const field = {
      name,
      from: Number(first) - 1,
      to: Number(last),
      unit: declaredUnit(unit),
      type: typeOfFormat(format),
      description: explanation.slice(marks.length).trim() || undefined,
      nullValue,
    };
    return repeated(field, parseInt(format) || 1);
  });
  checkOverlap(file, fields);
  // Notes, if there are any, lie between two more rules.
  const hasNotes = /^\s*Note/.test(lines.slice(rules[2] + 1).find((line) => line.trim() !== "") ?? "");
  const notes = hasNotes ? commentsIn(lines, rules[2] + 1, rules[3] ?? section.length) : [];
  return { fields, notes, line: rules[1] + 2, end: (hasNotes ? rules[rules.length - 1] : rules[2]) + 1 };
}

const isFilled = (text: string): boolean => text.trim() !== "" && !RULE.test(text);

export const isMachineReadable = (lines: readonly string[]): boolean =>
  lines.slice(0, 500).some((line) => OPENING.test(line));

export function machineReadableLayout(file: string, lines: readonly string[]): Layout {
  const opening = lines.findIndex((line) => OPENING.test(line));
  const last = lastOpening(lines, opening);
  const isReadMe = (line: string, index: number): boolean =>
    index > last && (OPENING.test(line) || line.startsWith("(End)"));
  if (lines.some(isReadMe) || /(^|[/\\])readme(\.txt)?$/i.test(file))
    throw new RangeError(
      `${file} is a CDS ReadMe, which describes other files. Put the table's file beside it, and read that.`,
    );
  const { fields, notes, line, end } = descriptionAt(file, lines, opening);
  const table = fixedWidthColumns(file, lines, (text, index) => index >= end && isFilled(text), fields);
  if (table.lines?.length === 0)
    warn("incompleteFile", `${file} has no rows below its description. Check that the file is whole.`);
  return {
    ...table,
    comments: [...commentsIn(lines, 0, opening), ...notes],
    naming: "stated",
    headerLine: line,
  };
}

/** With the * and ? of a shell. A pattern from the CDS has one star at most. */
function matches(pattern: string, name: string): boolean {
  if (pattern.length > 100 || pattern.split("*").length > 3 || /^\*+$/.test(pattern)) return false;
  return wildcard(pattern).test(name);
}

/** The table as a ReadMe describes the file called `name`; nothing if it does not. */
export function layoutByReadMe(
  file: string,
  name: string,
  lines: readonly string[],
  readMe: ReadMe,
): Layout | undefined {
  const listed = readMe.lines.map((line) => OPENING.exec(line)?.[1].split(/[\s,]+/, 100) ?? []);
  const exact = listed.findIndex((names) => names.includes(name));
  const opening = exact >= 0 ? exact : listed.findIndex((names) => names.some((each) => matches(each, name)));
  if (opening < 0) return undefined;
  const { fields, notes } = descriptionAt(readMe.file, readMe.lines, opening);
  const table = fixedWidthColumns(file, lines, isFilled, fields);
  // The File Summary gives each file's name, its width and its number of rows.
  const summary = readMe.lines.slice(0, opening).map((line) => line.trim().split(/ +/, 3));
  const promised = Number(summary.find(([first, width]) => first === name && /^\d+$/.test(width))?.[2]);
  if (promised >= 0 && promised !== table.lines?.length)
    warn(
      "incompleteFile",
      `${file} has ${table.lines?.length} rows, but ${readMe.file} says ${promised}. Check that the file is whole.`,
    );
  return { ...table, comments: notes.map(({ text }) => ({ text })), naming: "stated" };
}

/** These tables give a sexagesimal position as up to seven columns. This adds RAdeg and DEdeg. */
export function joinedPositions(columns: readonly Column[]): Column[] {
  const valuesOf = (name: string): Column["values"] | undefined =>
    columns.find((column) => column.name === name)?.values;
  const join = (name: string, parts: string[], scale: number, signs?: Column["values"]): Column[] => {
    const [whole, minutes, seconds] = parts.map(valuesOf);
    if (valuesOf(name) || !(whole instanceof Float64Array) || !minutes) return [];
    const values = whole.map((value, i) => {
      const size = Math.abs(value) + Number(minutes[i]) / 60 + Number(seconds?.[i] ?? 0) / 3600;
      return (signs?.[i] === "-" || 1 / value < 0 ? -scale : scale) * size;
    });
    return [{ name, unit: "deg", values }];
  };
  return [
    ...join("RAdeg", ["RAh", "RAm", "RAs"], 15),
    ...join("DEdeg", ["DEd", "DEm", "DEs"], 1, valuesOf("DE-")),
  ];
}
