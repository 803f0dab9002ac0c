// The headers of a FITS file, and where the data of each lie (FITS Standard 4.0, sections 3 and 4).

import { latin1 } from "../decode.js";
import { tooLarge } from "../limits.js";

const BLOCK = 2880;
const CARD = 80;
const LONGEST_VALUE = 2000;
const MOST_CARDS = 200_000;

export interface Hdu {
  readonly cards: ReadonlyMap<string, { value: string; remark: string }>;
  /** The COMMENT cards. */
  readonly comments: readonly string[];
  readonly data: Uint8Array;
}

export const isFits = (bytes: Uint8Array): boolean => /^SIMPLE {2}= /.test(latin1(bytes.subarray(0, 10)));

export const damaged = (file: string, problem: string): Error =>
  new RangeError(`${file} is a FITS file that is cut short or damaged: ${problem}. Download it again.`);

export function numberIn(
  file: string,
  { cards }: Pick<Hdu, "cards">,
  key: string,
  otherwise?: number,
): number {
  const written = cards.get(key)?.value;
  const value = written ? Number(written.replace(/d/i, "e")) : otherwise;
  if (value === undefined || !Number.isFinite(value)) throw damaged(file, `${key} is no number`);
  return value;
}

export function countIn(file: string, hdu: Pick<Hdu, "cards">, key: string, otherwise?: number): number {
  const count = numberIn(file, hdu, key, otherwise);
  if (!Number.isSafeInteger(count) || count < 0) throw damaged(file, `${key} is ${count}`);
  return count;
}

function valueOf(field: string): { value: string; remark: string } {
  const [whole, quoted] = /^ *'((?:[^']|'')*)'/.exec(field) ?? [""];
  const [plain, ...remark] = field.slice(whole.length).split("/");
  return { value: (quoted?.replaceAll("''", "'") ?? plain).trim(), remark: remark.join("/").trim() };
}

function dataBytes(file: string, hdu: Pick<Hdu, "cards">): number {
  const axes = countIn(file, hdu, "NAXIS");
  let elements = Number(axes > 0);
  // Random groups have a first axis of 0.
  for (let axis = hdu.cards.get("GROUPS")?.value === "T" ? 2 : 1; axis <= axes; axis++)
    elements *= countIn(file, hdu, `NAXIS${axis}`);
  const groups = countIn(file, hdu, "GCOUNT", 1) * (countIn(file, hdu, "PCOUNT", 0) + elements);
  return Math.ceil(Math.abs(numberIn(file, hdu, "BITPIX")) / 8) * groups;
}

export function hdusOf(file: string, bytes: Uint8Array): Hdu[] {
  const hdus: Hdu[] = [];
  const padded = (at: number): number => BLOCK * Math.ceil(at / BLOCK);
  let count = 0;
  for (let at = 0; at === 0 || latin1(bytes.subarray(at, at + 8)) === "XTENSION";) {
    const cards = new Map<string, { value: string; remark: string }>(),
      comments: string[] = [];
    for (let key = "", last; key !== "END"; at += CARD) {
      if (at + CARD > bytes.length) throw damaged(file, "a header has no END");
      if (++count > MOST_CARDS) throw tooLarge(file, MOST_CARDS, "header cards");
      const card = latin1(bytes.subarray(at, at + CARD));
      key = card.slice(0, 8).trim();
      if (key === "COMMENT" || (key === "" && card.trim())) comments.push(card.slice(8).trimEnd());
      else if (card[8] === "=") cards.set(key, (last = valueOf(card.slice(9))));
      else if (key === "CONTINUE" && last && last.value.length < LONGEST_VALUE && last.value.endsWith("&"))
        last.value = last.value.slice(0, -1) + valueOf(card.slice(8)).value;
    }
    const size = dataBytes(file, { cards });
    at = padded(at);
    if (!(size === 0 || at + size <= bytes.length))
      throw damaged(
        file,
        `a header declares ${size} bytes of data, but ${Math.max(0, bytes.length - at)} follow`,
      );
    hdus.push({ cards, comments, data: bytes.subarray(at, at + size) });
    at = padded(at + size);
  }
  return hdus;
}
