// The view as a file: one picture, or a movie of the whole run.

import { platform } from "#platform";
import { decode, encode } from "fast-png";
import { bytesOfLetters, joinBytes, toBase64 } from "../../base/bytes.js";
import type { ViewContents } from "./contents.js";
import { Flight } from "./flight.js";
import { overlayOf } from "./overlay.js";
import { Renderer } from "./renderer.js";

export const ASPECT: number = 16 / 9;

/** In pixels, unless the user chooses. */
export const PICTURE_WIDTH = 960;
export const MOVIE_WIDTH = 640;

/** A comment block, by which a movie of ours is known. */
export const GIF_MARK = "\x21\xfe\x07tidelab\0";

const FRAME_MS = 50;
/** A movie has about so many frames, and at least one for each snapshot. */
const FRAMES = 240;

/** Draws views as SVG of one size, with the particles' light as an image inside. */
export class Pictures {
  readonly height: number;
  private readonly renderer: Renderer;

  constructor(readonly width: number) {
    this.height = Math.round(width / ASPECT);
    this.renderer = new Renderer(width, this.height);
  }

  svg(contents: ViewContents): string {
    const { width, height, renderer } = this;
    const key = renderer.draw(contents);
    const light = toBase64(encode({ width, height, data: renderer.pixels }, { zlib: { level: 1 } }));
    const size = `width="${width}" height="${height}"`;
    return (
      `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" version="1.1" class="marks" ${size} viewBox="0 0 ${width} ${height}">` +
      `<image ${size} xlink:href="data:image/png;base64,${light}"/>${overlayOf(contents, key, [width, height], "view")}</svg>`
    );
  }
}

function* framesOf(snapshots: readonly (() => ViewContents)[]): Generator<[ViewContents, number]> {
  const between = Math.max(1, Math.min(24, Math.round(FRAMES / snapshots.length)));
  for (const [i, load] of snapshots.entries()) {
    const contents = load(),
      { time, next } = contents.moment;
    yield [contents, (i + 1) / snapshots.length];
    if (next === undefined || between === 1) continue;
    const flight = new Flight(contents);
    for (let k = 1; k < between; k++)
      yield [{ ...contents, ...flight.at(time + ((next - time) * k) / between) }, (i + 1) / snapshots.length];
  }
}

/** The bytes of a GIF that loops. `report` hears the share that is done, and may throw to stop it. */
export async function movieOf(
  snapshots: readonly (() => ViewContents)[],
  width: number,
  report: (fraction: number) => void,
): Promise<Uint8Array> {
  const loaded = await import("gifenc");
  // Node takes it for CommonJS, and a bundler for a module.
  const { GIFEncoder, quantize, applyPalette } = Object.hasOwn(loaded, "quantize") ? loaded : loaded.default;
  const pictures = new Pictures(width),
    gif = GIFEncoder();
  for (const [contents, fraction] of framesOf(snapshots)) {
    const pixels = decode(await platform.svgToPng(pictures.svg(contents), 1)).data as Uint8Array;
    const palette = quantize(pixels, 256);
    gif.writeFrame(applyPalette(pixels, palette), width, pictures.height, { palette, delay: FRAME_MS });
    report(fraction);
    await platform.threads.letEventsRun();
  }
  gif.finish();
  const bytes = gif.bytes();
  // After the header, the screen's description and the first frame's palette, whose length the flags tell.
  const start = 13 + 3 * 2 ** ((bytes[10] & 7) + 1);
  return joinBytes([bytes.subarray(0, start), bytesOfLetters(GIF_MARK), bytes.subarray(start)]);
}
