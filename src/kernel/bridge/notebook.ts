// What the library sees of a Python notebook. Python passes our outputs and our widgets' messages on as they are.

import { AsyncLocalStorage } from "node:async_hooks";
import type { Comm, Notebook, Output, WidgetEnd } from "../../show/notebook.js";
import { CellRun } from "../core/cell.js";
import { Comms } from "../core/comms.js";
import type { Origin } from "../core/contract.js";
import type { Publish } from "../core/messages.js";

export class PythonNotebook implements Notebook {
  readonly interruptible: Notebook["interruptible"] = new Set();
  readonly presenters: Notebook["presenters"] = [];
  readonly finishers = new Set<() => Promise<void>>();
  readonly comms: Comms;
  /** By the id of their comm. */
  readonly widgets = new Map<string, WidgetEnd>();
  private readonly byCellId = new Map<string, CellRun>();
  private latest: CellRun;
  private execution: unknown;

  constructor(
    private readonly publish: Publish,
    readonly report: (error: unknown) => void,
  ) {
    this.comms = new Comms(publish, new AsyncLocalStorage<Origin>());
    this.latest = new CellRun(publish, () => undefined);
  }

  cell(): CellRun {
    return this.latest;
  }

  /** Each call from a cell says which execution of which cell it belongs to. */
  enter(execution: unknown, cellId: string | null): void {
    if (execution === this.execution) return;
    this.execution = execution;
    this.latest = new CellRun(this.publish, () => undefined);
    if (!cellId) return;
    for (const listener of this.byCellId.get(cellId)?.rerunListeners ?? []) listener();
    this.byCellId.set(cellId, this.latest);
  }

  openWidget(widget: WidgetEnd): Comm {
    const comm = this.comms.openWidget(widget, this.latest);
    this.widgets.set(comm.id, widget);
    return { ...comm, close: () => (this.widgets.delete(comm.id), comm.close()) };
  }

  /** As the last value of a cell, unless the cell has shown it already. False if it has no look of its own. */
  present(value: object): boolean {
    if (this.latest.shown.has(value)) return true;
    const output = this.presenters.reduce<Promise<Output> | undefined>(
      (found, next) => found ?? next(value),
      undefined,
    );
    if (output) this.latest.show(output);
    return output !== undefined;
  }
}
