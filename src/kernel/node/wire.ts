// Jupyter's messages as signed frames on a socket.

import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import { isMapping } from "../../base/records.js";
import { type Header, type Outgoing, PROTOCOL_VERSION, type Request } from "../core/messages.js";

const DELIMITER = Buffer.from("<IDS|MSG>");

export interface Routed extends Request {
  /** The way back to the sender. */
  readonly route: readonly Buffer[];
}

export class Wire {
  private readonly session = randomUUID();
  private readonly algorithm: string;

  /** An empty key turns signing off. */
  constructor(
    private readonly key: string,
    scheme: string = "hmac-sha256",
  ) {
    this.algorithm = scheme.replace(/^hmac-/, "");
  }

  /** Throws if the frames are no message, or not signed with our key. */
  decode(frames: readonly Buffer[]): Routed {
    const at = frames.findIndex((frame) => frame.equals(DELIMITER));
    if (at < 0 || frames.length < at + 6) throw new Error("it is incomplete");
    const parts = frames.slice(at + 2, at + 6);
    const given = frames[at + 1],
      wanted = this.sign(parts);
    if (this.key && !(given.length === wanted.length && timingSafeEqual(given, wanted)))
      throw new Error("its signature is wrong");
    const [header, , metadata, content] = parts.map((part): unknown => JSON.parse(part.toString()));
    if (!isMapping(header) || typeof header.msg_type !== "string") throw new Error("it has no type");
    return {
      route: frames.slice(0, at),
      header: header as Header,
      metadata: isMapping(metadata) ? metadata : {},
      content: isMapping(content) ? content : {},
    };
  }

  encode(
    route: readonly Buffer[],
    { type, content, parent, metadata, buffers = [] }: Outgoing,
  ): Uint8Array[] {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.session,
      username: "tidelab",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    const parts = [header, parent ?? {}, metadata ?? {}, content].map((part) =>
      Buffer.from(JSON.stringify(part)),
    );
    return [...route, DELIMITER, this.sign(parts), ...parts, ...buffers];
  }

  /** Binary buffers are not signed. */
  private sign(parts: readonly Buffer[]): Buffer {
    if (!this.key) return Buffer.alloc(0);
    const hmac = createHmac(this.algorithm, this.key);
    for (const part of parts) hmac.update(part);
    return Buffer.from(hmac.digest("hex"));
  }
}
