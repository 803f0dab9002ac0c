// Jupyter's messages (messaging protocol 5.3), whatever carries them.

import type { Mapping } from "../../base/records.js";

export const PROTOCOL_VERSION = "5.3";

export interface Header extends Mapping {
  msg_id: string;
  msg_type: string;
}

export interface Request {
  readonly header: Header;
  readonly metadata: Mapping;
  readonly content: Mapping;
}

export interface Outgoing {
  readonly type: string;
  readonly content: object;
  readonly parent?: Header;
  readonly metadata?: object;
  readonly buffers?: readonly Uint8Array[];
}

export type Publish = (message: Outgoing) => void;
export type Respond = (content: object) => void;

export const replyTo = ({ header }: Request, content: object): Outgoing => ({
  type: header.msg_type.replace(/_request$/, "_reply"),
  content,
  parent: header,
});
