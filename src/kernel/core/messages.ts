// Jupyter's messages (messaging protocol 5.3), whatever carries them.

export const PROTOCOL_VERSION = "5.3";

export type Fields = Record<string, unknown>;

export interface Header extends Fields {
  msg_id: string;
  msg_type: string;
}

export interface Request {
  readonly header: Header;
  readonly metadata: Fields;
  readonly content: Fields;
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

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const replyTo = ({ header }: Request, content: object): Outgoing => ({
  type: header.msg_type.replace(/_request$/, "_reply"),
  content,
  parent: header,
});
