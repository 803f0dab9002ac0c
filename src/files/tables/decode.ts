// From bytes to lines of text, whatever program saved them.

import { lettersOf } from "../../base/bytes.js";
import { collect, Refusal } from "../../base/sources.js";
import { warn } from "../../base/warnings.js";
import { isVotable } from "./declared/votable-xml.js";
import { FILE_LIMIT, MAX_LINES, tooLarge } from "./limits.js";

/** What files that cannot be read start with, and what to do about each. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^PK.\cD/s, "a spreadsheet or a zip archive. Save the table as CSV, or unpack the archive"],
  [/^\xd0\xcf\cQ\xe0/, "a spreadsheet. Save the table as CSV"],
  [/^(BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd)/, "a bzip2, xz or zstd archive. Unpack it first"],
  [/^\x89HDF/, "an HDF5 file. Read a snapshot with readSnapshot, or save a table as ECSV with astropy"],
  [/^(RD[XA]\d\n|X\n\0)/, "R's own format. Save the table with write.csv"],
  [/^\s*<(!doctype html|html)/i, "a web page. Use the address of the raw file"],
  [/^\s*<\?xml/, "XML that is cut short, or is no VOTable. Download it again as a VOTable"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer. Fetch the file itself with git lfs pull"],
  [/^\s*(\{\s*"|\[\s*[{[])/, "JSON. Read it with Arquero's loadJSON"],
];

/** As a stream, since Node 20 otherwise takes Windows-1252's dashes and quotes for control codes (nodejs/node#60888). */
function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

export const latin1 = (bytes: Uint8Array): string => decodeAs("latin1", bytes);

export async function unzipped(file: string, bytes: Uint8Array): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  // In small pieces, so that no more is unzipped than has been counted.
  let offset = 0;
  const pieces = new ReadableStream({
    pull: (queue) =>
      offset < bytes.length ? queue.enqueue(bytes.slice(offset, (offset += 2 ** 14))) : queue.close(),
  });
  try {
    return await collect(file, pieces.pipeThrough(new DecompressionStream("gzip")), FILE_LIMIT);
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    throw new Refusal(`Could not unzip ${file}: it is cut short or damaged. Download it again.`, { cause });
  }
}

/** By the byte-order mark, or by the zeros of UTF-16. What is not UTF-8 is taken as Windows-1252. */
export function decode(file: string, bytes: Uint8Array, encoding: string | undefined): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && bytes[3] === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && bytes[2] === 0))
    return new TextDecoder("utf-16be").decode(bytes);
  if (encoding) return decodeAs(encoding, bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const text = decodeAs("windows-1252", bytes);
    // Western text has its accents one at a time.
    if (/[^\0-\x7f]{2}/.test(text) && !text.includes("\0"))
      warn(
        "ambiguousFile",
        `${file} is not UTF-8, and may not be Windows-1252 as which it is read, so its text may be garbled. Name its encoding, as in { encoding: "windows-1251" }.`,
      );
    return text;
  }
}

export function textOf(file: string, bytes: Uint8Array, encoding: string | undefined): string {
  const start = lettersOf(bytes.subarray(0, 200));
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other && !isVotable(lettersOf(bytes.subarray(0, 10_000))))
    throw new Error(`${file} is no text table, but ${other[1]}.`);
  const text = decode(file, bytes, encoding);
  if (text.includes("\0"))
    throw new Error(`${file} is no text table: it holds binary data. Save it as CSV, in UTF-8.`);
  // DOS ends a file with Ctrl-Z.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/^\ufeff+/, "");
}

export function linesOf(file: string, text: string): string[] {
  // Each pass of a Windows file through a careless converter adds a carriage return.
  const lines = text.split(text.includes("\r") ? /\r{0,4}\n|\r/ : "\n", MAX_LINES + 2);
  if (lines.length > MAX_LINES + 1) throw tooLarge(file, MAX_LINES, "lines");
  return lines;
}
