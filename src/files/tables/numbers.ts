// Numbers and angles, as astronomers and spreadsheets write them.

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const MISSING =
  /^(|[+-]?nan|na|n\/a|#n\/a|<na>|null|none|-+|[–—…⋯]|\. ?\. ?\.|\\nodata|\\?[cl]dots|(sdot){3})$/i;
const WITH_COMMA = /^[+-]?(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+([ed][+-]?\d+)?$/i;
const COMMA_GROUPS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const POINT_GROUPS = /^[+-]?[1-9]\d{0,2}(\.\d{3})+$/;
/** With a plain space only before a fraction, since "12 345" may be two numbers. */
const OTHER_GROUPS = /^[+-]?[1-9]\d{0,2}(([\u00a0\u202f\u2009'’]\d{3})+([.,]\d+)?|( \d{3})+[.,]\d+)$/;
const SEXAGESIMAL =
  /^([+-]?)(\d{1,3})([:hd°]\s*|\s+)(\d{1,2}(?:\.\d+)?)(?:[m'′]|(?:[:m'′]\s*|\s+)(\d{1,2}(?:[.,]\d*)?)(?:[s"″]|'')?)?$/;

/** Longer than any float written out in full. */
const LONGEST_NUMBER = 1100;

export type DecimalMark = "." | ",";

/** Journals leave LaTeX's dollars round a negative number, or round its sign. */
const withPlainMinus = (cell: string): string => cell.replace(/^\$([^$]+)\$/, "$1").replace(/[−–]/g, "-");

export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** Nothing if the cell is no number. */
export function parseNumber(cell: string, decimal: DecimalMark): number | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  if (decimal === "." && PLAIN.test(cell)) return Number(cell);
  if (/^[a-hj-z]/i.test(cell)) return undefined;
  let text = withPlainMinus(cell);
  if (!/^[+-]?[\d.,i]/i.test(text)) return undefined;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  if (OTHER_GROUPS.test(text)) text = text.replace(/[\s'’]/g, "");
  if (decimal === "." && COMMA_GROUPS.test(text)) text = text.replaceAll(",", "");
  if (decimal === "," && (WITH_COMMA.test(text) || POINT_GROUPS.test(text)))
    text = text.replaceAll(".", "").replace(",", ".");
  // Fortran writes D for double precision, and drops the letter before an exponent of three digits.
  text = text.replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, "e").replace(/(\.\d+)([+-]\d{3})$/, "$1e$2");
  // As journals print it.
  text = text.replace(/ ?[x×] ?10\^\{?([+-]?\d+)\}?\^?$/, "e$1");
  return PLAIN.test(text) ? Number(text) : undefined;
}

export const isNumber = (cell: string): boolean =>
  (parseNumber(cell, ".") ?? parseNumber(cell, ",")) !== undefined;

/** The mark that a cell proves; "either" if it reads as another number with each, as 1,234 does. */
export function decimalMarkOf(cell: string): DecimalMark | "either" | undefined {
  if (!cell.includes(",") && !cell.includes(".")) return undefined;
  const [byPoint, byComma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
  if (byPoint === undefined) return byComma === undefined ? undefined : ",";
  return byComma === undefined || byComma === byPoint ? "." : "either";
}

export const isWhole = (cell: string): boolean => /^[+-]?\d+(\.0)?$/.test(cell);

/** A whole number with more digits than a float holds, such as a Gaia identifier. */
export const isLongInteger = (cell: string): boolean =>
  cell.length > 15 && isWhole(cell) && !Number.isSafeInteger(Number(cell));

/** The quick way for a trimmed cell with a decimal point. NaN for all that needs more thought, or is no number. */
export function plainNumber(cell: string): number {
  const value = cell === "" ? NaN : Number(cell);
  // JavaScript also reads 0x1F, 0b11 and 0o17, which give whole numbers.
  if (Number.isInteger(value) ? isLongInteger(cell) || /^0[box]/i.test(cell) : !Number.isFinite(value))
    return NaN;
  return value;
}

export const isSexagesimal = (cell: string): boolean =>
  cell.length <= LONGEST_NUMBER && SEXAGESIMAL.test(withPlainMinus(cell));

/** In degrees; nothing if the cell is no valid angle. An h or a d in the cell overrules `inHours`. */
export function parseAngle(cell: string, inHours: boolean): number | undefined {
  const match = SEXAGESIMAL.exec(withPlainMinus(cell));
  if (!match) return undefined;
  const [, sign, whole, mark, minuteText, secondText = "0"] = match;
  const [minutes, seconds] = [minuteText, secondText].map((part) => Number(part.replace(",", ".")));
  const scale = mark[0] === "h" || (inHours && !/[d°]/.test(mark)) ? 15 : 1;
  const degrees = scale * (Number(whole) + minutes / 60 + seconds / 3600);
  // Rounding leaves 60.0 seconds in real catalogues.
  if (minutes >= 60 || seconds > 60 || degrees > 360) return undefined;
  return sign === "-" ? -degrees : degrees;
}
