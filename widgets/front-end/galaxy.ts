// The browser's half of the galaxy view: it draws the particles, and moves them on between snapshots.

import { type Camera, FRAMES, SHOWS } from "../../src/show/view/camera.js";
import { halved, type ViewContents } from "../../src/show/view/contents.js";
import { Flight } from "../../src/show/view/flight.js";
import { overlayOf } from "../../src/show/view/overlay.js";
import { Renderer } from "../../src/show/view/renderer.js";
import { announceDrawn, element } from "./dom.js";
import { steerWith } from "./gestures.js";
import type { Link, Render } from "./link.js";

/** The light is drawn on at most so many pixels, and stretched. While the picture moves, fewer will do. */
const PIXELS = { still: 420_000, moving: 90_000 };
/** So long after its last change, the picture is drawn again in full. */
const REST_MS = 250;
/** The next snapshot is asked for at this share of the way to it. */
const ASK_AT = 0.25;
/** Of more particles than this, Play moves only half. */
const MOST_IN_PLAY = 60_000;
const FRAME_NAMES = { dwarf: "Follow the dwarf", host: "Host's frame", sky: "Sky from the Sun" };
const SHOW_NAMES = {
  stars: "Stars",
  "dark matter": "Dark matter",
  both: "Both",
  velocity: "Velocity",
  populations: "Populations",
};
const LISTS = {
  track: Float32Array,
  companions: Float32Array,
  mass: Float32Array,
  offsets: Float32Array,
  shares: Float32Array,
  rows: Uint16Array,
};
const KEYS = ["surroundings", "moment", "lighting", "camera", ...Object.keys(LISTS)];

let views = 0;

class GalaxyView {
  private readonly id = `tidelab-view-${views++}-${Date.now()}`;
  private readonly canvas = element("canvas", {});
  private readonly overlay = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  private readonly surface = element(
    "div",
    { className: "tidelab-surface", tabIndex: 0, role: "application" },
    this.canvas,
    this.overlay,
  );
  private readonly frames = element("select", { ariaLabel: "Frame" });
  private readonly shows = element("select", { ariaLabel: "Show" });
  private readonly renderers = new Map<string, Renderer>();
  private readonly halves = new WeakMap<ViewContents, ViewContents>();
  private contents = {} as ViewContents;
  /** From the snapshot on show towards the next, while Play is on. */
  private playing:
    | { flight: Flight; from: ViewContents["moment"]; start: number; end: number; hasAsked: boolean }
    | undefined;
  private size: readonly [number, number] = [0, 0];
  /** What the overlay was made from. */
  private overlaid: readonly unknown[] = [];
  private hasUnsavedCamera = false;
  private frame: number | undefined;
  private rest: number | undefined;

  constructor(
    private readonly link: Link,
    private readonly box: HTMLElement,
  ) {
    const { frames, shows, surface } = this;
    surface.ariaLabel = "The galaxy. Arrow keys turn it, plus and minus zoom, and 0 goes back to the start.";
    surface.title = "Drag to turn, scroll to zoom, double-click to go back";
    box.classList.add("tidelab-galaxy");
    box.append(surface, element("div", { className: "tidelab-choices" }, frames, shows));
    const home = (frame: string): void =>
      this.aim({ ...this.contents.surroundings.homes[frame as Camera["frame"]] });
    frames.onchange = () => home(frames.value);
    shows.onchange = () => this.aim({ show: shows.value as Camera["show"] });
    steerWith(surface, {
      contents: () => this.contents,
      aim: (changes) => this.aim(changes),
      home: () => home(this.contents.camera.frame),
    });
    // Jupyter takes keys for its own shortcuts unless it is told not to.
    box.dataset.lmSuppressShortcuts = "true";
  }

  take(keys: readonly string[]): void {
    // The echo of a saved camera would blur the picture that has just come to rest.
    if (keys.join() === "camera" && this.link.get("camera") === this.contents.camera) return;
    const changes = keys.filter((key) => KEYS.includes(key)).map((key) => [key, this.read(key)]);
    this.contents = { ...this.contents, ...Object.fromEntries(changes) };
    if (keys.some((key) => ["surroundings", "lighting", "camera"].includes(key))) this.fillChoices();
    this.request(keys.join() === "shares");
  }

  resize(): void {
    this.size = [this.surface.clientWidth, this.surface.clientHeight];
    this.renderers.clear();
    this.request();
  }

  remove(): void {
    cancelAnimationFrame(this.frame ?? 0);
    clearTimeout(this.rest);
  }

  private read(key: string): unknown {
    const value = this.link.get(key),
      List = LISTS[key as keyof typeof LISTS];
    if (!List || !ArrayBuffer.isView(value) || value instanceof List) return value;
    // A notebook's buffer may start at any byte.
    return new List(
      (value.buffer as ArrayBuffer).slice(value.byteOffset, value.byteOffset + value.byteLength),
    );
  }

  private aim(changes: Partial<Camera>): void {
    this.contents = { ...this.contents, camera: { ...this.contents.camera, ...changes } };
    this.hasUnsavedCamera = true;
    this.request();
  }

  private fillChoices(): void {
    const { surroundings, lighting, camera } = this.contents;
    const isSeveral = Object.keys(lighting?.colours ?? {}).length > 1;
    const fill = <Name extends string>(
      menu: HTMLSelectElement,
      names: Name[],
      words: Record<Name, string>,
      value: Name,
    ): void => {
      if (menu.length !== names.length)
        menu.replaceChildren(...names.map((name) => new Option(words[name], name)));
      menu.value = value;
      menu.hidden = names.length < 2;
    };
    fill(
      this.frames,
      FRAMES.filter((frame) => surroundings.homes[frame]),
      FRAME_NAMES,
      camera.frame,
    );
    fill(
      this.shows,
      SHOWS.filter((show) => show !== "populations" || isSeveral || show === camera.show),
      SHOW_NAMES,
      camera.show,
    );
  }

  /** A slider's light is drawn at once, while the browser would only wait for its next frame. */
  private request(isUrgent: boolean = false): void {
    if (isUrgent && this.frame === undefined && !this.link.get("playing")) return this.drawMoving();
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.drawMoving();
    });
  }

  private drawMoving(): void {
    this.draw(this.played() ?? this.contents, "moving");
    clearTimeout(this.rest);
    this.rest = window.setTimeout(() => this.settle(), REST_MS);
  }

  private settle(): void {
    if (!this.playing) this.draw(this.contents, "still");
    if (this.hasUnsavedCamera) this.link.save({ camera: this.contents.camera });
    this.hasUnsavedCamera = false;
  }

  /** The contents at this instant of Play. A snapshot that comes early waits until the particles have flown to it. */
  private played(): ViewContents | undefined {
    const duration = this.link.get("playing") as number,
      now = performance.now();
    const { moment } = this.contents,
      last = this.playing;
    const isAhead = last?.from.next === moment.time;
    if (!duration || (last && last.from.time !== moment.time && !(isAhead && now < last.end)))
      this.playing = undefined;
    if (!duration || (!this.playing && moment.next === undefined)) return undefined;
    const start = last && isAhead ? Math.max(last.end, now - 50) : now;
    const playing = (this.playing ??= {
      flight: new Flight(this.forPlay()),
      from: moment,
      start,
      end: start + duration,
      hasAsked: false,
    });
    const { time, next = time } = playing.from,
      share = Math.min(1, (now - playing.start) / (playing.end - playing.start));
    if (share >= ASK_AT && !playing.hasAsked) this.link.send({ playedFrom: time });
    playing.hasAsked ||= share >= ASK_AT;
    if (share < 1) this.request();
    return { ...this.forPlay(), ...playing.flight.at(time + share * (next - time)) };
  }

  private forPlay(): ViewContents {
    const { contents } = this;
    if (contents.mass.length <= MOST_IN_PLAY) return contents;
    if (!this.halves.has(contents)) this.halves.set(contents, halved(contents));
    return this.halves.get(contents) as ViewContents;
  }

  private draw(contents: ViewContents, quality: keyof typeof PIXELS): void {
    const [width, height] = this.size;
    if (width === 0 || !contents.lighting) return;
    const scale = Math.min(devicePixelRatio, Math.sqrt(PIXELS[quality] / (width * height)));
    const renderer =
      this.renderers.get(quality) ?? new Renderer(Math.round(scale * width), Math.round(scale * height));
    this.renderers.set(quality, renderer);
    const key = renderer.draw(contents, quality === "moving"),
      { canvas } = this;
    if (canvas.width !== renderer.width || canvas.height !== renderer.height)
      [canvas.width, canvas.height] = [renderer.width, renderer.height];
    canvas
      .getContext("2d", { alpha: false })
      ?.putImageData(new ImageData(renderer.pixels, renderer.width), 0, 0);
    // A slider's move changes none of these.
    const { camera, moment, track } = contents,
      inputs = [camera, moment, track, this.size, JSON.stringify(key)];
    if (inputs.some((input, k) => input !== this.overlaid[k]))
      this.overlay.innerHTML = overlayOf(contents, key, this.size, this.id);
    this.overlaid = inputs;
    announceDrawn(this.box);
  }
}

function download(name: string, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  const href = URL.createObjectURL(new Blob([new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength)]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const renderGalaxy: Render = (link, box) => {
  const view = new GalaxyView(link, box);
  link.onChange((keys) => view.take(keys));
  link.onMessage((content, [bytes]) => download((content as { download: string }).download, bytes));
  const sizes = new ResizeObserver(() => view.resize());
  sizes.observe(box);
  view.take(KEYS);
  return () => {
    sizes.disconnect();
    view.remove();
  };
};
