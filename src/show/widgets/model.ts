// The kernel's half of a widget model: a state that is kept equal to the browser's (widget protocol 2.1.0).

import { show } from "../../base/options.js";
import { isMapping, mapValues, pick } from "../../base/records.js";
import { type Comm, currentNotebook, type PackedState } from "../notebook.js";

export type State = Record<string, unknown>;

export interface Hooks {
  /** The keys that the browser may change, each with the test of a new value. */
  writable?: Record<string, (value: never) => boolean>;
  /** The browser has changed the state. `before` has the old values of the keys that it changed. */
  changed?(before: State): void | Promise<void>;
  event?(content: unknown): void | Promise<void>;
  opening?(): void;
  closed?(): void;
}

/** The names by which the browser finds a model's class and its view's. */
export function classNames(model: string, view: string, module: string, version: string): State {
  return {
    _model_name: `${model}Model`,
    _model_module: module,
    _model_module_version: version,
    _view_name: `${view}View`,
    _view_module: module,
    _view_module_version: version,
  };
}

/** Hears of the keys that have changed, or with none, of a message for the widget's views. */
export type Watcher = (keys: readonly string[], message?: CustomMessage) => void;

export interface CustomMessage {
  readonly content: object;
  readonly buffers: readonly Uint8Array[];
}

let changes = 0;
/** Each is called when any model has changed. */
export const anyChange = new Set<() => void>();

export class WidgetModel {
  readonly hooks: Hooks = {};
  /** Views in this same program, as a page has. */
  readonly watchers = new Set<Watcher>();
  private lastChange = 0;
  private comm: Comm | undefined;

  /** A value in `state` may be another model, or a list of them. */
  constructor(readonly state: State) {}

  get isOpen(): boolean {
    return this.comm !== undefined;
  }

  /** A number that rises whenever this model changes, or one that it holds. */
  get revision(): number {
    const held = Object.values(this.state).flatMap((value) => (Array.isArray(value) ? value : [value]));
    return Math.max(
      this.lastChange,
      ...held.map((part) => (part instanceof WidgetModel ? part.revision : 0)),
    );
  }

  /** Gives its id. A model opens when it is first shown, so one that never is costs the browser nothing. */
  open(): string | undefined {
    const notebook = currentNotebook();
    if (notebook && !this.comm) {
      this.hooks.opening?.();
      this.comm = notebook.openWidget({
        state: () => packed(this.state),
        receive: (data) => this.receive(data),
        closed: () => this.close(),
      });
    }
    return this.comm?.id;
  }

  close(): void {
    this.comm?.close();
    this.comm = undefined;
    this.hooks.closed?.();
  }

  /** Sends what differs, in one message. */
  set(changes: State): void {
    const fresh = Object.fromEntries(
      Object.entries(changes).filter(([key, value]) => this.state[key] !== value),
    );
    Object.assign(this.state, fresh);
    if (Object.keys(fresh).length === 0) return;
    this.send("update", fresh);
    this.announce(Object.keys(fresh));
  }

  tellViews(message: CustomMessage): void {
    this.comm?.send({ method: "custom", content: message.content }, message.buffers);
    for (const watcher of this.watchers) watcher([], message);
  }

  private announce(keys: readonly string[]): void {
    this.lastChange = ++changes;
    for (const watcher of this.watchers) watcher(keys);
    for (const listener of anyChange) listener();
  }

  private send(method: string, state: State): void {
    if (!this.comm) return;
    const { buffers, ...data } = packed(state);
    this.comm.send({ method, ...data }, buffers);
  }

  /** Takes a message from a view. */
  receive(data: unknown): void | Promise<void> {
    const { method, state, content } = isMapping(data) ? data : ({} as State);
    if (method === "request_state") return this.send("update", this.state);
    if (method === "custom") return this.hooks.event?.(content);
    if (method === "update" && isMapping(state)) return this.take(state);
    throw new TypeError(`A ${String(this.state._model_name)} cannot read the message ${show(data)}.`);
  }

  private take(changes: State): void | Promise<void> {
    const { writable = {} } = this.hooks;
    const keys = Object.keys(changes).filter((key) => Object.hasOwn(writable, key));
    const before = pick(this.state, ...keys);
    const refused = keys.find((key) => !writable[key](changes[key] as never));
    if (refused !== undefined) {
      this.send("echo_update", before);
      this.send("update", before);
      throw new RangeError(
        `A ${String(this.state._model_name)} cannot take ${show(changes[refused])} as its ${refused}, and keeps ${show(before[refused])}.`,
      );
    }
    const accepted = pick(changes, ...keys);
    Object.assign(this.state, accepted);
    // Other windows on the same kernel follow the echo.
    this.send("echo_update", accepted);
    this.announce(keys);
    return this.hooks.changed?.(before);
  }
}

/** Opens and names the models in a state. Takes its binary parts out, and notes where each was. */
function packed(state: State): PackedState {
  const paths: (string | number)[][] = [],
    buffers: Uint8Array[] = [];
  const plain = (value: unknown, path: (string | number)[]): unknown => {
    if (value instanceof WidgetModel) return `IPY_MODEL_${value.open()}`;
    if (ArrayBuffer.isView(value)) {
      paths.push(path);
      buffers.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      // JSON leaves this out of an object, and writes null in a list, just as the protocol asks.
      return undefined;
    }
    if (typeof value !== "object" || value === null || "toJSON" in value) return value;
    if (Array.isArray(value)) return value.map((item, i) => plain(item, [...path, i]));
    return mapValues(value as State, (item, key) => plain(item, [...path, key]));
  };
  return { state: plain(state, []) as State, buffer_paths: paths, buffers };
}
