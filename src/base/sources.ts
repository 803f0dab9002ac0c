// From whatever a user may name a file by, to its bytes.

import { platform } from "#platform";
import type * as z from "zod";
import { fromUtf8, joinBytes } from "./bytes.js";
import { codeOf, disk, hasDisk, paths } from "./files.js";
import { valueWhere } from "./options.js";

/** A path, an http(s) address, or a `File` or `Blob`. In a browser, a path is an address relative to the page. */
export type FileSource = string | URL | Blob;

export interface SizeLimit {
  readonly bytes: number;
  refusal(name: string): Error;
}

/** An error whose message already names the file and the fix. */
export class Refusal extends Error {}

const DOWNLOAD_SECONDS = 300;

const ADVICE: Record<string, string> = {
  ENOENT: "there is no such file. Check the path",
  ENOTDIR: "there is no such file. Check the path",
  EISDIR: "it is a folder. Name a file in it",
  EACCES: "you may not read it. Check its permissions",
};

export const isFileSource = (value: unknown): value is FileSource =>
  (typeof value === "string" && value !== "") || value instanceof URL || value instanceof Blob;

export const FILE_SOURCE: z.ZodType<FileSource> = valueWhere(isFileSource, "a path or a URL, or a File");

/** For messages. */
export const nameOf = (source: FileSource): string =>
  source instanceof Blob ? ((source as File).name ?? "the Blob") : String(source);

const ADDRESS = /^([a-z]{2,}:\/\/|blob:|data:)/i;

/** Whether it is a path in JupyterLite. */
export const isOnDrive = (source: FileSource): boolean =>
  platform.drive !== undefined && !(source instanceof Blob) && !ADDRESS.test(String(source));

/** Nothing for a file that is elsewhere than on the disk. */
export function pathOf(source: FileSource): string | undefined {
  if (source instanceof Blob || !hasDisk) return undefined;
  const name = String(source);
  if (name.startsWith("file:")) return paths.fromUrl(name);
  return ADDRESS.test(name) ? undefined : name;
}

/** Of a source that has no path. */
export function addressOf(source: string | URL): URL {
  if (isOnDrive(source))
    throw new Refusal(
      `Could not open ${String(source)}: JupyterLite opens a folder only by its http address. For a path, use a Jupyter with a server.`,
    );
  const address = new URL(source, globalThis.location?.href);
  if (/^(https?|blob|data):$/.test(address.protocol)) return address;
  throw new Refusal(
    address.protocol === "file:"
      ? `Could not read ${String(source)}: a browser lets no page read the disk. Pass a File from an <input type="file">, or an http address.`
      : `Could not read ${String(source)}: only http and https addresses work. Download the file first.`,
  );
}

/** A pipe, a server or a zipped file need not say its size beforehand. */
export async function collect(
  name: string,
  stream: ReadableStream<Uint8Array>,
  limit: SizeLimit,
): Promise<Uint8Array> {
  const reader = stream.getReader();
  const parts: Uint8Array[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    parts.push(part.value);
    if ((size += part.value.length) <= limit.bytes) continue;
    await reader.cancel();
    throw limit.refusal(name);
  }
  return joinBytes(parts);
}

/** Many servers, Vite's among them, answer every unknown address with their front page rather than with 404. */
function isWebPage(response: Response, bytes: Uint8Array): boolean {
  const opening = /^\s*<(!doctype html|html|head|body|meta|title|link|script|div)\b/i;
  return (
    /^text\/html/i.test(response.headers.get("content-type") ?? "") &&
    opening.test(fromUtf8(bytes.subarray(0, 1024)))
  );
}

async function download(name: string, address: URL, limit: SizeLimit): Promise<Uint8Array> {
  const response = await fetch(address, { signal: AbortSignal.timeout(1000 * DOWNLOAD_SECONDS) });
  const { ok, status, statusText, headers, body } = response;
  const refusal = (answer: string, code?: string): Error =>
    Object.assign(new Refusal(`Could not read ${name}: the server answers ${answer}.`), { code });
  if (!ok || Number(headers.get("content-length")) > limit.bytes) {
    await body?.cancel();
    if (ok) throw limit.refusal(name);
    throw refusal(`${status} ${statusText}. Check the address`, status === 404 ? "ENOENT" : undefined);
  }
  const bytes = body ? await collect(name, body, limit) : new Uint8Array();
  if (!isWebPage(response, bytes)) return bytes;
  throw refusal(
    "with a web page. Check that the file is there, and use the address of the raw file",
    "ENOENT",
  );
}

async function open(name: string, source: FileSource, limit: SizeLimit): Promise<Uint8Array> {
  if (source instanceof Blob) {
    if (source.size > limit.bytes) throw limit.refusal(name);
    return new Uint8Array(await source.arrayBuffer());
  }
  if (isOnDrive(source)) {
    const bytes = await platform.drive?.read(paths.resolve(name));
    if (!bytes)
      throw new Refusal(
        `Could not read ${name}: there is no such file. Drag it into JupyterLite's file browser.`,
      );
    if (bytes.length > limit.bytes) throw limit.refusal(name);
    return bytes;
  }
  const path = pathOf(source);
  if (path === undefined) return download(name, addressOf(source), limit);
  if (Number(disk().status(path)?.size) > limit.bytes) throw limit.refusal(name);
  return collect(name, disk().stream(path), limit);
}

export async function readSource(source: FileSource, limit: SizeLimit): Promise<Uint8Array> {
  const name = nameOf(source);
  try {
    return await open(name, source, limit);
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    const { message, cause: deeper } = cause as Error;
    const check =
      hasDisk || isOnDrive(source)
        ? "there and whole"
        : "there, and that its server lets this page read it (CORS)";
    const advice =
      ADVICE[codeOf(cause) ?? ""] ??
      `${(deeper as Error | undefined)?.message ?? message}. Check that it is ${check}`;
    throw new Error(`Could not read ${name}: ${advice}.`, { cause });
  }
}
