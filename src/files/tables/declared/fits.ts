// FITS tables, binary and ASCII (FITS Standard 4.0, section 7).

import { viewOf } from "../../../base/bytes.js";
import type { Comment } from "../../../base/column-facts.js";
import { show } from "../../../base/options.js";
import { chooseTable } from "../choose-table.js";
import { declaredUnit } from "../header.js";
import { type Heading, type Layout, placeOfCell, typeOfFormat } from "../layout.js";
import { checkSize } from "../limits.js";
import { isMissing, isWhole, parseNumber } from "../numbers.js";
import {
  cellsOfValues,
  numberType,
  textAt,
  truthOf,
  typedColumns,
  type TypedField,
  type Value,
} from "./binary.js";
import { astropyHeader } from "./ecsv.js";
import { countIn, damaged, type Hdu, hdusOf, numberIn } from "./fits-header.js";
import { checkOverlap } from "./fixed-width.js";

/** Truth, letters, bits, complex numbers, and pointers to arrays. */
const OTHER_BYTES: Record<string, number> = { L: 1, A: 1, X: 1 / 8, C: 8, M: 16, P: 8, Q: 16 };

interface Field extends TypedField {
  /** `start` is the row's first byte. */
  read(start: number, element: number): Value;
}

function headingOf({ cards }: Hdu, index: number): Heading {
  const [name, unit] = [cards.get(`TTYPE${index}`), cards.get(`TUNIT${index}`)];
  const first = (...keys: string[]): string | undefined =>
    keys.map((key) => cards.get(`${key}${index}`)?.value).find(Boolean);
  return {
    name: name?.value ?? "",
    unit: declaredUnit(unit?.value),
    description:
      first("TCOMM", "TDESC", "TDOC") ??
      (name?.remark.replace(/^label for (field|column).*/i, "") || undefined),
    ucd: first("TUCD", "UCD__", "TBUCD"),
    nullValue: first("TNULL"),
  };
}

/** Whole numbers stay exact under a whole offset, which is how FITS stores unsigned ones. */
function scalingOf(file: string, hdu: Hdu, index: number): (stored: number | bigint) => number | bigint {
  const [scale, zero] = [numberIn(file, hdu, `TSCAL${index}`, 1), numberIn(file, hdu, `TZERO${index}`, 0)];
  if (scale === 1 && zero === 0) return (stored) => stored;
  const offset = scale === 1 && Number.isInteger(zero) ? BigInt(zero) : undefined;
  return (stored) =>
    typeof stored === "bigint" && offset !== undefined ? stored + offset : zero + scale * Number(stored);
}

function binaryFields(file: string, hdu: Hdu, headings: readonly Heading[], width: number): Field[] {
  const { cards, data } = hdu,
    view = viewOf(data);
  let end = 0;
  const fields = headings.map((heading, index): Field => {
    const format = cards.get(`TFORM${index + 1}`)?.value ?? "";
    const [, digits, code] = /^(\d*)([BIJKEDLAXCMPQ])/.exec(format.toUpperCase()) ?? [];
    if (!code) throw damaged(file, `TFORM${index + 1} is ${show(format)}`);
    const [count, number, offset] = [Number(digits || 1), numberType(code), end];
    end += Math.ceil(count * (number?.bytes ?? OTHER_BYTES[code]));
    const text = (count: number, read: (at: number, element: number) => Value): Field => ({
      heading: { ...heading, type: "text", nullValue: undefined },
      count,
      read: (start, element) => read(start + offset, element),
    });
    if (code === "L") return text(count, (at, i) => truthOf(String.fromCharCode(data[at + i])));
    if (code === "X") return text(count, (at, i) => (data[at + (i >> 3)] & (128 >> (i & 7))) !== 0);
    if (code === "A") {
      const length = Number(/^\( *(\d+)/.exec(cards.get(`TDIM${index + 1}`)?.value ?? "")?.[1] ?? count);
      return text(length > 0 ? Math.floor(count / length) : 0, (at, i) =>
        textAt(data, at + i * length, length),
      );
    }
    if (!number) return text(0, () => null);
    const scaled = scalingOf(file, hdu, index + 1);
    const hasNull = "BIJK".includes(code) && /^[+-]?\d+$/.test(heading.nullValue ?? "");
    const nothing = hasNull ? (code === "K" ? BigInt : Number)(heading.nullValue as string) : undefined;
    return {
      heading: {
        ...heading,
        type: "number",
        nullValue: nothing === undefined ? undefined : String(scaled(nothing)),
      },
      count,
      read(start, element) {
        const stored = number.read(view, start + offset + element * number.bytes);
        return stored === nothing ? NaN : scaled(stored);
      },
    };
  });
  if (end !== width) throw damaged(file, `the columns take ${end} bytes, but NAXIS1 is ${width}`);
  return fields;
}

function asciiFields(file: string, hdu: Hdu, headings: readonly Heading[], width: number): Field[] {
  const fields = headings.map((heading, index) => {
    const format = hdu.cards.get(`TFORM${index + 1}`)?.value ?? "";
    const [, length, decimals = "0"] = /^[AIFED](\d+)(?:\.(\d+))?/i.exec(format) ?? [];
    const from = countIn(file, hdu, `TBCOL${index + 1}`) - 1;
    if (!(from + Number(length) <= width))
      throw damaged(file, `column ${index + 1} does not lie within the row`);
    const [type, scaled] = [typeOfFormat(format), scalingOf(file, hdu, index + 1)];
    const read = (start: number): Value => {
      const cell = textAt(hdu.data, start + from, Number(length));
      if (cell === heading.nullValue || (type === "number" && isMissing(cell))) return null;
      if (type === "text") return cell;
      if (/^I/i.test(format) && isWhole(cell) && cell.length < 40 && !cell.includes("."))
        return scaled(BigInt(cell));
      const value = parseNumber(cell, ".");
      // As in Fortran, a number without a point has the format's decimals.
      if (value !== undefined) return scaled(cell.includes(".") ? value : value / 10 ** Number(decimals));
      throw new RangeError(
        `${placeOfCell(file, undefined, start / width, index + 1, heading.name)}: ${show(cell)} is not a number. Download the file again.`,
      );
    };
    return {
      name: heading.name,
      from,
      to: from + Number(length),
      heading: { ...heading, type },
      count: 1,
      read,
    };
  });
  checkOverlap(file, fields);
  return fields;
}

/** astropy keeps descriptions, and units that FITS cannot spell, as YAML among the comments. */
async function commentsOf(hdu: Hdu): Promise<{ comments: Comment[]; declared: Map<string, Heading> }> {
  const [start, end] = ["BEGIN", "END"].map((mark) =>
    hdu.comments.indexOf(`--${mark}-ASTROPY-SERIALIZED-COLUMNS--`),
  );
  const cards = start >= 0 ? hdu.comments.slice(start + 1, end) : [];
  const yaml = cards.map((card) =>
    card.length === 71 && card.endsWith("\\") ? card.slice(0, -1) : `${card}\n`,
  );
  const header =
    cards.length > 0 ? await astropyHeader(yaml.join("").split("\n")).catch(() => undefined) : undefined;
  const plain = hdu.comments.filter((_, index) => !header || index < start || index > end);
  const keywords = [...hdu.cards].flatMap(([key, { value, remark }]) =>
    /UNIT/.test(key) && !/^(TUNIT|TCUNI|CUNIT|BUNIT|TIMEUNIT)/.test(key)
      ? [`${key}: ${remark} in ${value}`]
      : [],
  );
  return {
    comments: [...plain, ...keywords].map((text) => ({ text: text.trim() })),
    declared: new Map(header?.headings?.map((heading) => [heading.name, heading])),
  };
}

export async function fitsLayout(file: string, bytes: Uint8Array, wanted?: string | number): Promise<Layout> {
  const hdus = hdusOf(file, bytes);
  const tables = hdus.flatMap((hdu) => {
    const [kind = "", name = "", isImage] = ["XTENSION", "EXTNAME", "ZIMAGE"].map(
      (key) => hdu.cards.get(key)?.value,
    );
    return /^(BIN|A3D)?TABLE$/.test(kind) && isImage !== "T"
      ? [{ name, hdu, isAscii: kind === "TABLE" }]
      : [];
  });
  if (tables.length === 0)
    throw new RangeError(
      `${file} is a FITS file without a table. If it is not an image, check that it is whole.`,
    );
  const { hdu, isAscii } = chooseTable(file, tables, wanted);
  if (hdu.cards.get("ZTABLE")?.value === "T")
    throw new RangeError(`${file} holds a FITS table that fpack has compressed. Unpack it with funpack.`);
  const [width, rows, count] = ["NAXIS1", "NAXIS2", "TFIELDS"].map((key) => countIn(file, hdu, key));
  checkSize(file, rows, count);
  if (width * rows > hdu.data.length) throw damaged(file, "its rows take more bytes than its data");

  const [primary, { comments, declared }] = await Promise.all([commentsOf(hdus[0]), commentsOf(hdu)]);
  const headings = Array.from({ length: count }, (_, index): Heading => {
    const heading = headingOf(hdu, index + 1),
      {
        unit = heading.unit,
        description = heading.description,
        ucd = heading.ucd,
      } = declared.get(heading.name) ?? {};
    return { ...heading, unit, description, ucd };
  });
  const fields = (isAscii ? asciiFields : binaryFields)(file, hdu, headings, width);
  const columns = typedColumns(file, rows, fields, (field, element) => {
    const values: Value[] = [];
    for (let row = 0; row < rows; row++) values.push(field.read(row * width, element));
    return cellsOfValues(values, field.heading.type);
  });
  return { columns, comments: [...primary.comments, ...comments], naming: "stated" };
}
