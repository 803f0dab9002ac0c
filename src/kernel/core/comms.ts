// Comms: the channels between widgets here and their models in the browser (widget protocol 2.1.0).

import { randomTag } from "../../base/bytes.js";
import { show } from "../../base/options.js";
import { isMapping, type Mapping } from "../../base/records.js";
import type { Comm, WidgetEnd } from "../../show/notebook.js";
import type { CellRun } from "./cell.js";
import type { Context } from "./contract.js";
import type { Publish } from "./messages.js";

const WIDGET = "jupyter.widget";
/** A page that has been reloaded asks for all states at once through this target. */
const CONTROL = "jupyter.widget.control";

export class Comms {
  private readonly widgets = new Map<string, { end: WidgetEnd; cell: CellRun }>();
  private readonly controls = new Set<string>();

  constructor(
    private readonly publish: Publish,
    private readonly context: Context,
  ) {}

  openWidget(end: WidgetEnd, cell: CellRun): Comm {
    const id = randomTag() + randomTag();
    const { buffers, ...data } = end.state();
    this.widgets.set(id, { end, cell });
    this.send("comm_open", { comm_id: id, target_name: WIDGET, data }, buffers, { version: "2.1.0" });
    return {
      id,
      send: (message, parts) => this.send("comm_msg", { comm_id: id, data: message }, parts),
      close: () => {
        if (this.widgets.delete(id)) this.send("comm_close", { comm_id: id, data: {} });
      },
    };
  }

  /** The cell that first showed a widget. What its callbacks print goes there. */
  cellOf(id: unknown): CellRun | undefined {
    return this.widgets.get(id as string)?.cell;
  }

  info({ target_name: wanted }: Mapping): object {
    const all = [
      ...[...this.widgets.keys()].map((id) => [id, WIDGET]),
      ...[...this.controls].map((id) => [id, CONTROL]),
    ];
    const matching = all.filter(([, target]) => !wanted || target === wanted);
    return { comms: Object.fromEntries(matching.map(([id, target]) => [id, { target_name: target }])) };
  }

  opened({ comm_id: id, target_name: target }: Mapping): void {
    if (typeof id !== "string") throw new TypeError(`A comm_open needs a comm_id, but got ${show(id)}.`);
    if (target === CONTROL) this.controls.add(id);
    else this.send("comm_close", { comm_id: id, data: {} });
  }

  closed({ comm_id: id }: Mapping): void {
    const widget = this.widgets.get(id as string);
    this.widgets.delete(id as string);
    this.controls.delete(id as string);
    widget?.end.closed();
  }

  async received({ comm_id: id, data }: Mapping): Promise<void> {
    const widget = this.widgets.get(id as string);
    if (widget) return widget.end.receive(data);
    if (!this.controls.has(id as string))
      throw new RangeError(
        `A message came for the comm ${show(id)}, which is not open. Run the widget's cell again.`,
      );
    if (!isMapping(data) || data.method !== "request_states")
      throw new TypeError(`The widget control comm takes only request_states, but got ${show(data)}.`);
    this.sendStates(id as string);
  }

  private sendStates(controlId: string): void {
    const packed = [...this.widgets].map(([id, { end }]) => ({ id, ...end.state() }));
    const states = packed.map(({ id, state }) => [
      id,
      {
        model_name: state._model_name,
        model_module: state._model_module,
        model_module_version: state._model_module_version,
        state,
      },
    ]);
    const data = {
      method: "update_states",
      states: Object.fromEntries(states),
      buffer_paths: packed.flatMap(({ id, buffer_paths: paths }) =>
        paths.map((path) => [id, "state", ...path]),
      ),
    };
    this.send(
      "comm_msg",
      { comm_id: controlId, data },
      packed.flatMap(({ buffers }) => buffers),
    );
  }

  private send(type: string, content: object, buffers?: readonly Uint8Array[], metadata?: object): void {
    this.publish({ type, content, buffers, metadata, parent: this.context.getStore()?.header });
  }
}
