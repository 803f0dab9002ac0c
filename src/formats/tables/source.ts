// From a path or a URL to lines of text, whatever program saved them.

import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { warn } from "../../basics/warnings.js";

export const MAX_BYTES: number = 128 * 2 ** 20;
const MAX_LINES = 5_000_000;
const DOWNLOAD_SECONDS = 300;

const ADVICE: Record<string, string> = {
  ENOENT: "there is no such file. Check the path",
  ENOTDIR: "there is no such file. Check the path",
  EISDIR: "it is a folder. Name a file in it",
  EACCES: "you may not read it. Check its permissions",
};

/** What files that are no text tables start with, and what to do about each. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^SIMPLE {2}=/, "a FITS file. Convert it to ECSV or CSV, with astropy or TOPCAT"],
  [/^PK.\cD/s, "a spreadsheet or a zip archive. Save the table as CSV"],
  [/^\xd0\xcf\cQ\xe0/, "a spreadsheet. Save the table as CSV"],
  [/^\s*<(!doctype html|html)/i, "a web page. Use the address of the raw file"],
  [/^\s*<(\?xml|votable)/i, "XML, perhaps a VOTable. Convert it to ECSV or CSV, with astropy or TOPCAT"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer. Fetch the file itself with git lfs pull"],
  [/^\s*(\{\s*"|\[\s*[{[])/, "JSON. Read it with Arquero's loadJSON"],
];

class Refusal extends Error {}

export function tooLarge(name: string, limit: string): Error {
  return new Refusal(
    `${name} is past readTable's limit of ${limit}. Cut it to the rows and columns you need.`,
  );
}

const tooManyBytes = (name: string): Error => tooLarge(name, `${MAX_BYTES / 2 ** 20} MiB`);

/** A pipe or a server need not say its size beforehand. */
async function collect(name: string, chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_BYTES) throw tooManyBytes(name);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

async function download(url: string): Promise<Buffer> {
  const response = await fetch(url, { signal: AbortSignal.timeout(1000 * DOWNLOAD_SECONDS) });
  if (response.ok && !(Number(response.headers.get("content-length")) > MAX_BYTES))
    return response.body
      ? collect(url, response.body as unknown as AsyncIterable<Uint8Array>)
      : Buffer.alloc(0);
  await response.body?.cancel();
  if (response.ok) throw tooManyBytes(url);
  throw new Refusal(
    `Could not read ${url}: the server answers ${response.status} ${response.statusText}. Check the address.`,
  );
}

async function load(name: string): Promise<Buffer> {
  if (/^https?:\/\//i.test(name)) return download(name);
  if (/^(?!file:)[a-z]{2,}:\/\//i.test(name))
    throw new Refusal(`Could not read ${name}: only http and https addresses work. Download the file first.`);
  const path = name.startsWith("file:") ? fileURLToPath(name) : name;
  if ((await stat(path)).size > MAX_BYTES) throw tooManyBytes(name);
  return collect(name, createReadStream(path));
}

/** By the byte-order mark, or by the zeros of UTF-16. What is not UTF-8 is taken as Windows-1252. */
function decode(name: string, bytes: Buffer, encoding: string | undefined): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && bytes[3] === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && bytes[2] === 0))
    return new TextDecoder("utf-16be").decode(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder("windows-1252").decode(bytes);
    // Western text has its accents one at a time.
    if (/[^\0-\x7f]{2}/.test(text) && !text.includes("\0"))
      warn(
        `${name} is not UTF-8, and may not be Windows-1252 as which it is read, so its text may be garbled. Name its encoding, as in { encoding: "windows-1251" }.`,
      );
    return text;
  }
}

export async function readLines(name: string, encoding: string | undefined): Promise<string[]> {
  let bytes: Buffer;
  try {
    bytes = await load(name);
    if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzipSync(bytes, { maxOutputLength: MAX_BYTES });
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    const { code = "", message, cause: deeper } = cause as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") throw tooManyBytes(name);
    const advice =
      ADVICE[code] ??
      `${(deeper as Error | undefined)?.message ?? message}. Check that it is there and whole`;
    throw new Error(`Could not read ${name}: ${advice}.`, { cause });
  }
  const start = bytes.toString("latin1", 0, 200);
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw new Error(`${name} is no text table, but ${other[1]}.`);
  const text = decode(name, bytes, encoding);
  if (text.includes("\0"))
    throw new Error(`${name} is no text table: it holds binary data. Save it as CSV, in UTF-8.`);
  // DOS ends a file with Ctrl-Z.
  const lines = text.replace(/^\ufeff+|\cZ$/g, "").split(/\r*\n|\r/, MAX_LINES + 2);
  if (lines.length > MAX_LINES + 1) throw tooLarge(name, `${MAX_LINES.toLocaleString("en")} lines`);
  return lines;
}
