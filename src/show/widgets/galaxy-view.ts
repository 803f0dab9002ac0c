// The widget that draws the particles. The browser turns, zooms and relights it.

import type { Still } from "../display/still.js";
import { isCamera } from "../view/camera.js";
import type { ViewContents } from "../view/contents.js";
import { Pictures } from "../view/picture.js";
import { drawnByFrontEnd } from "./front-end.js";
import { Widget } from "./widget.js";

const STILL_WIDTH = 616;

export class GalaxyView extends Widget {
  /** `onArrival` hears the time of a snapshot from which the view has nearly played to the next. */
  constructor(onArrival: (time: number) => void) {
    super({ ...drawnByFrontEnd("galaxy"), playing: 0 });
    this.model.hooks.writable = { camera: isCamera };
    this.model.hooks.event = (content) => onArrival((content as { playedFrom: number })?.playedFrom);
  }

  get contents(): ViewContents {
    return this.model.state as unknown as ViewContents;
  }

  /** `playing` is the milliseconds that Play takes from one snapshot to the next, or 0. */
  update(changes: Partial<ViewContents & { playing: number }>): void {
    this.model.set(changes);
  }

  /** Has the browser save a file. */
  download(name: string, bytes: Uint8Array): void {
    this.model.tellViews({ content: { download: name }, buffers: [bytes] });
  }

  toString(): string {
    return "";
  }

  override stills(): Still[] {
    const contents = { ...this.contents };
    return contents.lighting ? [() => new Pictures(STILL_WIDTH).svg(contents)] : [];
  }
}
