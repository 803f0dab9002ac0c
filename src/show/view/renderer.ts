// Draws the particles' light as pixels. It remembers their places, so that a slider costs only the relighting.

import { type Camera, type Projected, Projector } from "./camera.js";
import { columnsOf, type ViewContents } from "./contents.js";
import { bitsOf, rowOfBits } from "./log-table.js";
import { glow, LEVELS, NIGHT, overNight, pixelOf, rgbOf, velocityColour } from "./palette.js";
import { Smoother } from "./smoothing.js";

/** One component's light. */
export interface Layer {
  readonly name: string;
  readonly colour: string;
  /** M☉/kpc² */
  readonly brightest: number;
  /** Which populations' shares it sums. */
  readonly populations: readonly number[];
  readonly isDark?: boolean;
}

/** What the colours mean. */
export interface ColourKey {
  readonly layers: readonly Layer[];
  /** The ends of the velocity's scale, in km/s, if that is shown. */
  readonly fastest?: number;
}

/** In the model's half-mass radii. Spread any further, a lone particle would blur the tails. */
const WIDEST_SPREAD = 1;
const HUES = 64;
const HUE_TABLE = Array.from({ length: 2 * HUES + 1 }, (_, i) => velocityColour(i / HUES - 1));

function layersOf({ lighting, camera: { show } }: ViewContents): Layer[] {
  const { colours, starColour, darkMatterColour, brightestStars: brightest, brightestDarkMatter } = lighting;
  const named = Object.entries(colours),
    populations = named.map((_, k) => k);
  if (show === "populations")
    return named.map(([name, colour], k) => ({ name, colour, brightest, populations: [k] }));
  const stars = {
    name: named.length > 1 ? "all stars" : named[0][0],
    colour: starColour,
    brightest,
    populations,
  };
  const dark = {
    name: "dark matter",
    colour: darkMatterColour,
    brightest: brightestDarkMatter,
    populations,
    isDark: true,
  };
  return show === "both" ? [stars, dark] : show === "dark matter" ? [dark] : [stars];
}

/** 1, 2 or 5 times a power of ten, and no more than `value`. */
export function roundNumber(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1)).toPrecision(1));
}

export class Renderer {
  /** Red, green, blue and alpha, row by row from the top. */
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  private readonly smoother: Smoother;
  private readonly ramps = new Map<string, Int32Array>();
  private places: Projected = { across: new Float32Array(), down: new Float32Array() };
  private weights = new Float32Array();
  private projected: { camera: Camera; moment: object; offsets: Float32Array } | undefined;
  private fastest = 0;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint8ClampedArray(4 * width * height);
    this.smoother = new Smoother(width, height);
  }

  /** In a hurry, particles that have not moved are spread as far as they were, whatever their new weights. */
  draw(contents: ViewContents, isHurried: boolean = false): ColourKey {
    const { camera, moment, offsets, mass, surroundings } = contents;
    const projector = new Projector(camera, moment.position, this.width, this.height);
    if (this.weights.length !== mass.length) {
      this.weights = new Float32Array(mass.length);
      this.places = { across: new Float32Array(mass.length), down: new Float32Array(mass.length) };
    }
    const known = this.projected;
    const hasMoved = known?.camera !== camera || known.moment !== moment || known.offsets !== offsets;
    if (hasMoved) projector.project(columnsOf(offsets), this.places);
    this.projected = { camera, moment, offsets };

    const layers = layersOf(contents);
    for (const [k, layer] of layers.entries()) {
      this.weigh(contents, layer, projector.pixelsPerKpc ** 2 / layer.brightest);
      const widest = WIDEST_SPREAD * surroundings.size * projector.pixelsPerKpc;
      if (!isHurried || hasMoved || layers.length > 1) this.smoother.plan(this.places, this.weights, widest);
      const density = this.smoother.spread(this.weights);
      if (camera.show === "velocity")
        return { layers, fastest: this.colourByVelocity(contents, projector, density.slice()) };
      this.shine(density, layer.colour, k === 0);
    }
    return { layers };
  }

  private weigh({ mass, shares, rows, lighting }: ViewContents, layer: Layer, scale: number): void {
    const length = shares.length / Object.keys(lighting.colours).length;
    const table = new Float32Array(length).fill(layer.isDark ? scale : 0),
      factor = layer.isDark ? -scale : scale;
    for (const k of layer.populations)
      for (let row = 0; row < length; row++) table[row] += factor * shares[k * length + row];
    const { weights } = this;
    for (let i = 0; i < mass.length; i++) weights[i] = mass[i] * table[rows ? rows[i] : i];
  }

  private shine(density: Float32Array, colour: string, isFirst: boolean): void {
    const { width, height, smoother } = this;
    const key = `${colour} ${isFirst}`;
    const ramp =
      this.ramps.get(key) ??
      Int32Array.from({ length: 256 }, (_, level) => {
        const light = glow(rgbOf(colour), level / 255);
        return pixelOf(isFirst ? overNight(light) : light);
      });
    this.ramps.set(key, ramp);
    const bits = bitsOf(density),
      pixels = new Int32Array(this.pixels.buffer);
    for (let row = 0, at = 0; row < height; row++) {
      for (let from = smoother.origin + row * smoother.stride, end = at + width; at < end; at++, from++) {
        const light = ramp[LEVELS[rowOfBits(bits[from])] | 0];
        pixels[at] = isFirst ? light : screen(pixels[at], light);
      }
    }
  }

  /** Returns the end of the scale, which holds still while it suits. */
  private colourByVelocity({ offsets }: ViewContents, projector: Projector, density: Float32Array): number {
    const { width, height, smoother, weights, pixels } = this;
    const flux = new Float32Array(weights.length);
    projector.recession(columnsOf(offsets), flux);
    for (let i = 0; i < flux.length; i++) flux[i] *= weights[i];
    const momentum = smoother.spread(flux),
      bits = bitsOf(density);
    let [light, squares] = [0, 0];
    for (let at = 0; at < bits.length; at += 3) {
      const level = LEVELS[rowOfBits(bits[at])];
      if (!level) continue;
      light += level;
      squares += level * (momentum[at] / density[at]) ** 2;
    }
    const wanted = 2.5 * Math.sqrt(squares / light) || 1;
    if (!(wanted > 0.7 * this.fastest && wanted < 3 * this.fastest)) this.fastest = roundNumber(wanted);
    const huesPerSpeed = HUES / this.fastest;
    for (let row = 0, at = 0; row < height; row++) {
      for (
        let from = smoother.origin + row * smoother.stride, end = at + 4 * width;
        at < end;
        at += 4, from++
      ) {
        const level = LEVELS[rowOfBits(bits[from])] | 0,
          shade = Math.min(1, level / 150);
        const turn =
          level && Math.max(-HUES, Math.min(HUES, (huesPerSpeed * momentum[from]) / density[from]));
        const hue = HUE_TABLE[(turn + HUES + 0.5) | 0];
        for (let k = 0; k < 3; k++) pixels[at + k] = NIGHT[k] + shade * (hue[k] - NIGHT[k]);
        pixels[at + 3] = 255;
      }
    }
    return this.fastest;
  }
}

/** Two lights on one pixel: 1 − (1 − a)(1 − b) in each channel. */
function screen(a: number, b: number): number {
  const red = ((~a & 255) * (~b & 255)) >> 8,
    green = (((~a >> 8) & 255) * ((~b >> 8) & 255)) >> 8,
    blue = (((~a >> 16) & 255) * ((~b >> 16) & 255)) >> 8;
  return ~(red | (green << 8) | (blue << 16));
}
