// Turns and zooms the galaxy view by mouse, by touch and by keyboard.

import { type Camera, SKY_WIDTHS } from "../../src/show/view/camera.js";
import type { ViewContents } from "../../src/show/view/contents.js";

interface Steered {
  contents(): ViewContents;
  aim(changes: Partial<Camera>): void;
  home(): void;
}

const DEGREES_PER_PIXEL = 0.4;
const PIXELS_PER_KEY = 12;
const ZOOM_PER_KEY = 1.25;
/** Of a wheel's movement, for a factor of e. */
const WHEEL_PIXELS = 400;

const within = (value: number, [low, high]: readonly [number, number]): number =>
  Math.max(low, Math.min(high, value));
/** Short enough for an address. */
const short = (value: number): number => Number(value.toPrecision(5));

export function steerWith(surface: HTMLElement, { contents, aim, home }: Steered): void {
  const turn = (across: number, down: number): void => {
    const { frame, width, azimuth, elevation } = contents().camera;
    // The sky follows the pointer, and the galaxy turns under it.
    const [rate, sense] = frame === "sky" ? [width / surface.clientWidth, 1] : [DEGREES_PER_PIXEL, -1];
    aim({
      azimuth: short((azimuth + sense * rate * across) % 360),
      elevation: short(within(elevation + rate * down, [-90, 90])),
    });
  };
  const zoom = (factor: number): void => {
    const { camera, surroundings } = contents();
    aim({
      width: short(within(camera.width * factor, camera.frame === "sky" ? SKY_WIDTHS : surroundings.widths)),
    });
  };

  const pointers = new Map<number, PointerEvent>();
  const gap = (a: PointerEvent, b: PointerEvent): number =>
    Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
  surface.onpointerdown = (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  };
  surface.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    if (other) zoom(gap(last, other) / gap(event, other));
    else turn(event.clientX - last.clientX, event.clientY - last.clientY);
    pointers.set(event.pointerId, event);
  };
  surface.onlostpointercapture = ({ pointerId }) => pointers.delete(pointerId);
  surface.ondblclick = home;
  const wheel = (event: WheelEvent): void => {
    event.preventDefault();
    zoom(Math.exp((event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30)) / WHEEL_PIXELS));
  };
  surface.addEventListener("wheel", wheel, { passive: false });

  const keys = new Map([
    ["ArrowLeft", () => turn(-PIXELS_PER_KEY, 0)],
    ["ArrowRight", () => turn(PIXELS_PER_KEY, 0)],
    ["ArrowUp", () => turn(0, -PIXELS_PER_KEY)],
    ["ArrowDown", () => turn(0, PIXELS_PER_KEY)],
    ["+", () => zoom(1 / ZOOM_PER_KEY)],
    ["=", () => zoom(1 / ZOOM_PER_KEY)],
    ["-", () => zoom(ZOOM_PER_KEY)],
    ["0", home],
  ]);
  surface.onkeydown = (event) => {
    const act = keys.get(event.key);
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    act();
    event.preventDefault();
    event.stopPropagation();
  };
}
