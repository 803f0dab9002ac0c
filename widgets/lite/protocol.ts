// What passes between the page and the kernel's worker.

import type { Outgoing, Request } from "../../src/kernel/core/messages.js";
import type { Drive, Platform } from "../../src/base/platform/contract.js";

/** Where the kernel sees the folders of JupyterLite's file browser. */
export const DRIVE = "/drive";

/** What only the page can do. */
export type Services = Drive & Pick<Platform, "svgToPng">;

export type ToWorker =
  | { request: Request; channel: string }
  | { interrupt: true }
  /** The address of a Blob, which the page revokes at the next interrupt. */
  | { untilInterrupt: string }
  | { answers: number; result?: unknown; error?: string };

export type ToPage =
  | { message: Outgoing; channel: string }
  | { heardInterrupt: true }
  | { asks: number; service: keyof Services; parameters: unknown[] };
