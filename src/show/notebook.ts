// What the library may ask of the kernel that it runs in. The two meet on a global, because a notebook's own
// copy of tidelab need not be the kernel's.

/** One output of a cell, in as many MIME types as it has. */
export interface Output {
  readonly data: Record<string, unknown>;
  readonly metadata?: Record<string, unknown>;
  readonly transient?: { readonly display_id: string };
}

/** One execution of a cell. It outlives that execution, as the place for later output. */
export interface Cell {
  /** Set by an interrupt, since the cell's code may run on. */
  readonly interruption: Error | undefined;
  /** False if the user has asked for still images in place of live charts. */
  readonly drawsCharts: boolean;
  /** Whether Colab sent it. An earlier kernel does not tell. */
  readonly isColab?: boolean;
  /** What it has displayed, and so need not repeat as its last value. */
  readonly shown: WeakSet<object>;
  /** Outputs keep their order, even if one is not ready yet. A second output with one `id` replaces the first. */
  show(output: Output | Promise<Output>, id?: string): void;
  /** Replaces the output with this `id` in any cell. A client such as nbconvert hears only the cell that is running. */
  replace?(output: Output, id: string): void;
  /** Calls `listener` when the same cell of the notebook runs again, which clears its output. */
  onRerun(listener: () => void): void;
}

/** A widget's state as it travels: JSON, with the binary parts taken out. */
export interface PackedState {
  readonly state: Record<string, unknown>;
  readonly buffer_paths: (string | number)[][];
  readonly buffers: Uint8Array[];
}

export interface WidgetEnd {
  state(): PackedState;
  /** The kernel is busy until this settles, which is what holds a slider's next value back. */
  receive(data: unknown): void | Promise<void>;
  closed(): void;
}

export interface Comm {
  readonly id: string;
  send(data: object, buffers?: readonly Uint8Array[]): void;
  close(): void;
}

export interface Notebook {
  /** The cell whose code is running. */
  cell(): Cell;
  openWidget(widget: WidgetEnd): Comm;
  /** Shows an error that no cell is waiting for. */
  report(error: unknown): void;
  /** Each is called at an interrupt; the cell ends when they have settled. */
  readonly interruptible: Set<(reason: Error) => Promise<void>>;
  /** Each is awaited at the end of every cell, while its output still counts. An earlier kernel has none. */
  readonly finishers?: Set<() => Promise<void>>;
  /** The first that knows a cell's last value gives its output. */
  readonly presenters: ((value: unknown) => Promise<Output> | undefined)[];
}

const KEY = Symbol.for("tidelab.notebook.1");
const globals = globalThis as { [KEY]?: Notebook };

/** Nothing outside the tidelab kernel. */
export const currentNotebook = (): Notebook | undefined => globals[KEY];

export function setNotebook(notebook: Notebook): void {
  globals[KEY] = notebook;
}

export function reportError(error: unknown): void {
  const notebook = currentNotebook();
  if (notebook) notebook.report(error);
  else console.error(error);
}
