// Keeps a still image under each live widget as the widget now is, since a saved notebook holds the image alone.
// The image is an output of its own: replacing the widget's would end a drag.

import { platform } from "#platform";
import { randomTag } from "../../base/bytes.js";
import { type Notebook, type Output, reportError } from "../notebook.js";
import { anyChange } from "../widgets/model.js";
import { STILL_KEY } from "../widgets/protocol.js";
import type { Widget } from "../widgets/widget.js";
import { type Picture, stillOf } from "./still.js";

/** Longer than a hand rests in the middle of a drag. */
const PAUSE_MS = 700;
/** The end of a cell waits no longer for a user's async drawing, which may never end. */
const PATIENCE_MS = 5000;

interface Followed {
  readonly widget: Widget;
  readonly id: string;
  /** The first image. */
  first?: Promise<Output>;
  /** Of the widget, as the image shows it. */
  revision?: number;
  /** Its drawing has outlasted our patience, and is still under way. */
  isOverdue?: boolean;
}

export function pictureOutput({ base64, width, height }: Picture, text: string): Output {
  return { data: { "text/plain": text, "image/png": base64 }, metadata: { "image/png": { width, height } } };
}

async function draw(followed: Followed): Promise<Output> {
  const { widget, id } = followed;
  const [stills, text] = [widget.stills(), String(widget)];
  followed.revision = widget.model.revision;
  // A chart that only a browser can draw still has its widget.
  const picture = stills.length > 0 && (await stillOf(stills).catch(reportError));
  const { data, metadata } = picture
    ? pictureOutput(picture, text)
    : ({ data: { "text/plain": text } } as Output);
  return { data, metadata: { ...metadata, [STILL_KEY]: id }, transient: { display_id: id } };
}

export class SavedStills {
  private readonly followed = new Set<Followed>();
  private work = Promise.resolve();
  private cancel: (() => void) | undefined;

  constructor(private readonly notebook: Notebook) {
    notebook.finishers?.add(() => this.catchUp());
    anyChange.add(() => {
      this.cancel?.();
      if (this.followed.size > 0) this.cancel = platform.threads.later(() => void this.catchUp(), PAUSE_MS);
    });
  }

  /** Gives the widget's image, and replaces it from now on. */
  follow(widget: Widget): Promise<Output> {
    const followed: Followed = { widget, id: randomTag() };
    this.followed.add(followed);
    this.notebook.cell().onRerun(() => this.followed.delete(followed));
    return (followed.first = Promise.resolve(widget.pending()).then(() => draw(followed)));
  }

  /** Whether the widget is drawn in time. If it is not, its image follows when it is. */
  private isDrawn(followed: Followed): Promise<boolean> {
    return new Promise((resolve) => {
      const cancel = platform.threads.later(() => {
        followed.isOverdue = true;
        resolve(false);
      }, PATIENCE_MS);
      void Promise.allSettled([followed.widget.pending()]).then(() => {
        cancel();
        resolve(true);
        if (followed.isOverdue) void this.catchUp();
        followed.isOverdue = false;
      });
    });
  }

  private catchUp(): Promise<void> {
    const redraw = async (): Promise<void> => {
      for (const followed of this.followed) {
        const { model } = followed.widget;
        // This also makes an explorer take in new snapshots, which nothing else would if it is not live.
        if (followed.isOverdue || !(await this.isDrawn(followed))) continue;
        await Promise.allSettled([followed.first]);
        if (!model.isOpen && this.notebook.cell().drawsCharts) this.followed.delete(followed);
        else if (model.revision !== followed.revision)
          this.notebook.cell().replace?.(await draw(followed), followed.id);
      }
      // A timer left running could draw the next cell's work in this cell's name, which nbconvert no longer hears.
      if ([...this.followed].every(({ widget, revision }) => widget.model.revision === revision))
        this.cancel?.();
    };
    return (this.work = this.work.then(redraw).catch(reportError));
  }
}
