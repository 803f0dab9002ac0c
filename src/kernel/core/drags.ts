// At each "busy", JupyterLab redraws its toolbar, status bar and icon, which costs more than a slider's move and
// flickers. So a page that runs our front end hears no "busy" while a widget's updates are answered quickly.
// It hears every "idle", which is what lets the next value go. Any other client hears both.

import { isMapping } from "../../base/records.js";
import { RECEIPT } from "../../show/widgets/protocol.js";
import type { Request } from "./messages.js";

/** People take an answer within this time as instant. */
const INSTANT_MS = 100;

export class Drags {
  /** The client that last sent a receipt. */
  private page: unknown;
  /** The comm of the last message, if that was an update and quickly answered. */
  private quickComm: unknown;

  noteReceipt({ header }: Request): void {
    this.page = header.session;
  }

  noteAnswer(request: Request, milliseconds: number): void {
    this.quickComm = milliseconds < INSTANT_MS ? updatedComm(request) : undefined;
  }

  continues(request: Request): boolean {
    const comm = updatedComm(request);
    return comm !== undefined && comm === this.quickComm && request.header.session === this.page;
  }
}

export function isReceipt({ header, content: { data } }: Request): boolean {
  return (
    header.msg_type === "comm_msg" && isMapping(data) && data.method === "custom" && data.content === RECEIPT
  );
}

function updatedComm({ header, content: { comm_id: id, data } }: Request): unknown {
  return header.msg_type === "comm_msg" && isMapping(data) && data.method === "update" ? id : undefined;
}
