// One execution of a cell, and the output that belongs to it.

import { platform } from "#platform";
import type { Cell, Output } from "../../show/notebook.js";
import type { Header, Publish, Request } from "./messages.js";

/** Text is gathered for this long, since Jupyter's server drops output that comes in too many messages. */
const GATHER_MS = 50;

export class CellRun implements Cell {
  interruptedBy: Error | undefined;
  readonly drawsCharts: boolean = !platform.processes?.environment.TIDELAB_STILL;
  readonly shown = new WeakSet<object>();
  readonly rerunListeners: (() => void)[] = [];
  /** So that a callback that throws at every move of a slider says so once. */
  lastReport = "";
  /** So that arithmetic on an array in a loop draws one warning. */
  hasMisusedArray = false;
  private readonly displayIds = new Set<string>();
  private text: { name: string; text: string } | undefined;
  private lastFlush = 0;
  private waiting: Promise<void> | undefined;

  constructor(
    private readonly publish: Publish,
    /** The request that the running code answers to. */
    private readonly answering: () => Header | undefined,
    readonly request?: Request,
  ) {}

  get isColab(): boolean {
    return Boolean(this.request?.metadata.colab);
  }

  /** Only for the cell's own code: its widgets' callbacks may still start jobs. */
  get interruption(): Error | undefined {
    return this.answering() === this.request?.header ? this.interruptedBy : undefined;
  }

  write(name: "stdout" | "stderr", text: string): void {
    if (this.text?.name !== name) {
      this.flush();
      this.text = { name, text: "" };
      setTimeout(() => this.flush(), GATHER_MS);
    }
    this.text.text += text;
    if (performance.now() - this.lastFlush > GATHER_MS) this.flush();
  }

  show(output: Output | Promise<Output>, id?: string): void {
    const type = id && this.displayIds.has(id) ? "update_display_data" : "display_data";
    if (id) this.displayIds.add(id);
    const content = (ready: Output): object => ({ metadata: {}, transient: { display_id: id }, ...ready });
    this.emit(type, output instanceof Promise ? output.then(content) : content(output));
  }

  replace(output: Output, id: string): void {
    this.emit("update_display_data", { metadata: {}, ...output, transient: { display_id: id } });
  }

  onRerun(listener: () => void): void {
    this.rerunListeners.push(listener);
  }

  /** Publishes a message after all earlier output. */
  emit(type: string, content: object | Promise<object>): void {
    this.flush();
    if (this.request?.content.silent) return;
    const send = (kind: string, ready: object): void =>
      this.publish({ type: kind, content: ready, parent: this.request?.header });
    if (!this.waiting && !(content instanceof Promise)) return send(type, content);
    const sent: Promise<void> = Promise.allSettled([content, this.waiting])
      .then(async () => send(type, await content))
      .catch((error: unknown) =>
        send("stream", { name: "stderr", text: `Could not display this. ${error}\n` }),
      )
      .finally(() => {
        if (this.waiting === sent) this.waiting = undefined;
      });
    this.waiting = sent;
  }

  /** Settles when all output so far has been sent. */
  async drain(): Promise<void> {
    this.flush();
    await this.waiting;
  }

  private flush(): void {
    const { text } = this;
    if (!text) return;
    this.text = undefined;
    this.lastFlush = performance.now();
    this.emit("stream", text);
  }
}
