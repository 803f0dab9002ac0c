// All that the library needs from outside JavaScript. The package's conditions make "#platform" node/ or browser/.

import type * as Hdf5 from "h5wasm";

export interface FileStatus {
  readonly kind: "file" | "folder" | "other";
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
}

/** Files that can be read at any time, without waiting: a disk's, or some that are held in memory. */
export interface Files {
  /** Nothing if there is no such file. */
  status(path: string): FileStatus | undefined;
  list(folder: string): string[];
  read(path: string): Uint8Array;
  /** Fills `target` from `offset` on. Returns the number of bytes, which is smaller at the file's end. */
  readInto(path: string, target: Uint8Array, offset: number): number;
}

/** Text, bytes, pieces of either, or a function that fills the empty file at the path that it is given. */
export type Contents =
  Uint8Array | string | Iterable<Uint8Array | string> | ((path: string) => Promise<void>);

/** A failure carries its POSIX name as `code`, such as "ENOSPC". */
export interface Disk extends Files {
  /** Also reads a pipe. */
  stream(path: string): ReadableStream<Uint8Array>;
  /** As `status`, but of a link itself. */
  linkStatus(path: string): FileStatus | undefined;
  makeFolder(path: string): void;
  /** Fails if the name is taken. The contents have reached the disk when this settles. */
  create(path: string, contents: Contents): Promise<void>;
  /** Fails if the name is taken. */
  createAtOnce(path: string, text: string): void;
  /** The text has reached the disk when this settles. */
  append(path: string, text: string): Promise<void>;
  /** Gives a file a second name, and fails if that is taken. */
  link(path: string, name: string): void;
  rename(path: string, name: string): void;
  /** Makes now its time of modification. */
  touch(path: string): void;
  /** It need not exist. */
  remove(path: string): void;
}

/** Whole files, for which one must wait. Paths are absolute. */
export interface Drive {
  /** Nothing if there is no such file. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** Makes its folder if need be, and replaces any file. */
  write(path: string, bytes: Uint8Array): Promise<void>;
}

/** As in Node. */
export interface Paths {
  basename(path: string, ending?: string): string;
  dirname(path: string): string;
  extname(path: string): string;
  join(...parts: string[]): string;
  relative(from: string, to: string): string;
  resolve(...parts: string[]): string;
  /** The path of a file: URL. */
  fromUrl(url: string): string;
}

export type WorkerScript =
  "physics/gravity/worker.js" | "simulate/stepping/worker.js" | "simulate/trials/worker.js";

/** One end of the line between two threads. */
export interface Port {
  send(message: unknown): void;
  /** Replaces the listener. */
  listen(listener: (message: unknown) => void): void;
}

export interface Worker extends Port {
  /** Whether the process must go on for this worker's sake. At first it need not. */
  keepAlive(isNeeded: boolean): void;
  stop(): Promise<unknown>;
}

export interface Threads {
  /** How many can work on one memory at once. */
  cores(): number;
  /** False in a page without cross-origin isolation, where memory stays in the thread that made it. */
  readonly canShareMemory: boolean;
  start(script: WorkerScript, onDeath: (cause: string) => void): Worker;
  /** In a worker: the line to the thread that started it. */
  parent(): Port;
  /** Settles once the events that are waiting have had their turn. */
  letEventsRun(): Promise<void>;
  /** A timer that does not keep the process alive. Returns the function that cancels it. */
  later(task: () => void, milliseconds: number): () => void;
}

/** This process among others, for locks and for Slurm. */
export interface Processes {
  own(): { readonly pid: number; readonly host: string; readonly uptimeSeconds: number };
  isAlive(pid: number): boolean;
  readonly environment: Readonly<Record<string, string | undefined>>;
  /** The words that start tidelab's command. */
  ownCommand(): string[];
  /** Gives what the program printed. A failure carries its `stderr`. */
  run(
    program: string,
    args: readonly string[],
    options: { cwd?: string; env: Record<string, string | undefined> },
  ): Promise<string>;
}

/** A value that follows one call across its awaits, or in a browser up to the first of them. */
export interface AsyncScope<Value> {
  run<T>(value: Value, work: () => T): T;
  getStore(): Value | undefined;
}

export interface Platform {
  /** None in a browser. */
  readonly disk: Disk | undefined;
  /** In JupyterLite: the files of its file browser. */
  readonly drive?: Drive;
  readonly processes: Processes | undefined;
  readonly paths: Paths;
  readonly threads: Threads;
  asyncScope<Value>(): AsyncScope<Value>;
  /** Bytes that this program may fill. */
  memoryLimit(): number;
  /** Bytes of addresses that it may reserve, if `ulimit -v` limits them. */
  addressLimit?(): number | undefined;
  /** A file of the build, such as "physics/gravity/solver.wasm". */
  builtFile(name: string): Uint8Array;
  readonly version: string;
  /** h5wasm as it reads and writes the disk's files. */
  loadDiskHdf5(): Promise<typeof Hdf5>;
  /** `scale` is the pixels of the PNG for each of the SVG. */
  svgToPng(svg: string, scale: number): Promise<Uint8Array>;
  /** One page of the SVG's size, with real text, as PDFKit writes it. A browser rejects. */
  svgToPdf(svg: string): Promise<Uint8Array>;
  crc32(data: Uint8Array | string): number;
  sha256(parts: Iterable<ArrayBufferView | string>): Uint8Array;
  /** Any value as a console would print it. */
  inspect(value: unknown): string;
}
