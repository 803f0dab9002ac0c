// VOTables, with their rows as TABLEDATA, BINARY or BINARY2 (VOTable 1.5, sections 5 and 6).

import { fromBase64, viewOf } from "../../../base/bytes.js";
import { show } from "../../../base/options.js";
import { warn } from "../../../base/warnings.js";
import { chooseTable } from "../choose-table.js";
import { declaredUnit } from "../header.js";
import type { Cells, Layout } from "../layout.js";
import { checkSize } from "../limits.js";
import {
  cellsOfValues,
  LONGEST_VECTOR,
  numberType,
  textAt,
  truthOf,
  typedColumns,
  type TypedField,
  type Value,
} from "./binary.js";
import { parseVotable, type XmlField, type XmlTable } from "./votable-xml.js";

const OTHER_BYTES = new Map(
  Object.entries({ boolean: 1, bit: 1 / 8, char: 1, unicodeChar: 2, floatComplex: 8, doubleComplex: 16 }),
);

interface Field extends TypedField {
  readonly datatype: string;
  readonly number: ReturnType<typeof numberType>;
  /** Of each element. */
  readonly bytes: number;
  /** The number of elements; in a field that `varies`, of those in each step of its last axis. */
  readonly size: number;
  readonly varies: boolean;
  /** One list for each column that the field becomes, and none if it is left out. */
  readonly values: Value[][];
}

const damaged = (file: string, problem: string): Error =>
  new RangeError(`${file} is a VOTable that is cut short or damaged: ${problem}. Download it again.`);

const isLetters = (datatype: string): boolean => /char$/i.test(datatype);

function fieldOf(file: string, { attributes, description, nullValue }: XmlField): Field {
  const { ID = "", name = ID, datatype = "", arraysize = "1", unit, ucd } = attributes;
  const number = numberType(datatype),
    bytes = number?.bytes ?? OTHER_BYTES.get(datatype);
  const varies = arraysize.endsWith("*"),
    axes = arraysize.split("x", 10).slice(0, varies ? -1 : undefined);
  const size = axes.reduce((product, axis) => product * Number(axis), 1);
  if (!bytes || !Number.isSafeInteger(size) || size < 0)
    throw damaged(
      file,
      `the field ${show(name)} has the datatype ${show(datatype)} and the arraysize ${show(arraysize)}`,
    );
  const isPlain = !varies && size <= LONGEST_VECTOR && !datatype.endsWith("Complex");
  const count = isLetters(datatype) ? Number(!arraysize.includes("x")) : isPlain ? size : 0;
  const type = number ? "number" : "text";
  const heading = { name, unit: declaredUnit(unit), ucd, description, nullValue, type } as const;
  return {
    heading,
    count,
    datatype,
    number,
    bytes,
    size,
    varies,
    values: Array.from({ length: count }, () => []),
  };
}

function readRows(file: string, rows: XmlTable["rows"], fields: readonly Field[]): void {
  for (const { line, cells } of rows) {
    if (cells.length !== fields.length)
      throw damaged(
        file,
        `the row on line ${line} has ${cells.length} cells, but there are ${fields.length} fields`,
      );
    for (const [index, { datatype, values, heading }] of fields.entries()) {
      if (values.length === 0) continue;
      const cell = cells[index];
      const parts =
        values.length === 1
          ? [cell]
          : (cell.match(datatype === "bit" ? /[01]/g : /[^\s,]+/g) ?? values.map(() => ""));
      if (parts.length !== values.length)
        throw damaged(
          file,
          `${show(heading.name)} has ${parts.length} values on line ${line}, not ${values.length}`,
        );
      for (const [element, part] of parts.entries()) {
        if (isLetters(datatype)) values[element].push(part);
        else if (heading.type === "text") values[element].push(truthOf(part));
        else values[element].push(/^0x[\da-f]{1,16}$/i.test(part) ? String(BigInt(part)) : part);
      }
    }
  }
}

function streamBytes(file: string, { form, attributes, text }: NonNullable<XmlTable["stream"]>): Uint8Array {
  if (attributes.href !== undefined || !form.startsWith("BINARY"))
    throw new RangeError(
      `${file} is a VOTable whose rows are ${attributes.href === undefined ? `embedded as ${form}` : "in another file"}. Download the table as FITS, or as a plain or binary VOTable.`,
    );
  try {
    return fromBase64(text);
  } catch {
    throw damaged(file, "its stream is not base64");
  }
}

/** In BINARY2, each row opens with a bit for each field, which is set if it has no value. */
function readStream(
  file: string,
  bytes: Uint8Array,
  hasFlags: boolean,
  fields: readonly Field[],
  width: number,
): void {
  const view = viewOf(bytes),
    utf16 = new TextDecoder("utf-16be");
  let [at, rows] = [0, 0];
  const take = (length: number): number => {
    if (at + length > bytes.length) throw damaged(file, `its stream ends within row ${rows}`);
    return (at += length) - length;
  };
  const bitAt = (start: number, index: number): boolean =>
    (bytes[start + (index >> 3)] & (128 >> (index & 7))) !== 0;
  while (at < bytes.length) {
    checkSize(file, ++rows, Math.max(width, fields.length));
    const flags = take(hasFlags ? Math.ceil(fields.length / 8) : 0);
    for (const [index, { datatype, number, bytes: each, size, varies, values }] of fields.entries()) {
      const length = Math.ceil(each * size * (varies ? view.getUint32(take(4)) : 1));
      const start = take(length);
      for (let i = 0; i < values.length; i++) {
        if (hasFlags && bitAt(flags, index)) values[i].push(number ? NaN : null);
        else if (number) values[i].push(number.read(view, start + i * each));
        else if (datatype === "boolean") values[i].push(truthOf(String.fromCharCode(bytes[start + i])));
        // astropy sets another bit than the first for a single one.
        else if (datatype === "bit") values[i].push(size === 1 ? bytes[start] !== 0 : bitAt(start, i));
        else values[i].push(textAt(bytes, start, length, each === 2 ? utf16 : undefined));
      }
    }
    if (at === flags) throw damaged(file, "its fields have no size");
  }
}

function withoutNulls(
  { heading: { type, nullValue = "" }, datatype, values }: Field,
  element: number,
): Cells {
  const cells = cellsOfValues(values[element], type);
  const written = nullValue.trim() === "" ? NaN : Number(nullValue);
  const nothing = datatype === "float" ? Math.fround(written) : written;
  return cells instanceof Float64Array ? cells.map((value) => (value === nothing ? NaN : value)) : cells;
}

export async function votableLayout(file: string, xml: string, wanted?: string | number): Promise<Layout> {
  const { tables, comments, statuses } = await parseVotable(file, xml);
  if (statuses.has("ERROR"))
    throw new RangeError(
      `${file} holds no table, but an archive's error: ${statuses.get("ERROR")?.slice(0, 500)} Mend the query.`,
    );
  if (statuses.has("OVERFLOW"))
    warn(
      "incompleteFile",
      `${file} says that the archive cut the result short at its limit of rows. Raise the limit, or narrow the query.`,
    );
  const candidates = tables.filter(({ fields }) => fields.length > 0);
  if (candidates.length === 0)
    throw new RangeError(`${file} is a VOTable without a table. Check the query that made it.`);
  const table = chooseTable(file, candidates, wanted);
  const { rows, stream } = table;
  const fields = table.fields.map((field) => fieldOf(file, field));
  const width = fields.reduce((sum, { count }) => sum + count, 0);
  checkSize(file, rows.length, width);
  if (stream) readStream(file, streamBytes(file, stream), stream.form === "BINARY2", fields, width);
  else readRows(file, rows, fields);
  const columns = typedColumns(file, rows.length, fields, withoutNulls);
  const count = columns[0]?.cells.length;
  if (count < table.promised)
    warn(
      "incompleteFile",
      `${file} has ${count} rows, but its header says ${table.promised}. Check that the file is whole.`,
    );
  return {
    columns,
    lines: stream ? undefined : Uint32Array.from(rows, ({ line }) => line),
    comments: [...comments, ...table.comments],
    naming: "stated",
  };
}
