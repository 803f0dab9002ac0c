// Answers each kind of request. Cells wait their turn; everything else is served at once, so sliders work during a run.

import type { Mapping } from "../../base/records.js";
import { version } from "../../base/version.js";
import { delay } from "../../base/work.js";
import { nextIndent } from "../language/syntax.js";
import type { Transport } from "./contract.js";
import { Drags, isReceipt } from "./drags.js";
import { PROTOCOL_VERSION, type Request, type Respond } from "./messages.js";
import type { Session } from "./session.js";

/** After an error, cells that were sent with the failed one may still be on their way. They are skipped too. */
const SKIPPING_MS = 50;

/** Jupyter counts a cursor in code points, and JavaScript in UTF-16 units. */
function cursorIn({ code, cursor_pos: position }: Mapping): [string, number] {
  return [String(code), [...String(code)].slice(0, position as number).join("").length];
}

function answers(session: Session): Record<string, (content: Mapping) => object | Promise<void> | void> {
  const { language, comms } = session;
  return {
    kernel_info_request: () => ({
      protocol_version: PROTOCOL_VERSION,
      implementation: "tidelab",
      implementation_version: version,
      language_info: {
        name: "typescript",
        version: language.version,
        mimetype: "text/typescript",
        file_extension: ".ts",
        pygments_lexer: "typescript",
        codemirror_mode: { name: "typescript" },
      },
      banner: `tidelab ${version}: TypeScript ${language.version} in ${session.runtime.name}`,
      help_links: [],
    }),
    complete_request(content) {
      const [code, position] = cursorIn(content);
      const { start, end, candidates } = language.complete(code, position);
      const [first, last] = [start, end].map((index) => [...code.slice(0, index)].length);
      return { matches: candidates, cursor_start: first, cursor_end: last, metadata: {} };
    },
    inspect_request(content) {
      const text = language.inspect(...cursorIn(content));
      return { found: Boolean(text), data: text ? { "text/plain": text } : {}, metadata: {} };
    },
    is_complete_request({ code }) {
      const indent = nextIndent(String(code));
      return indent === undefined ? { status: "complete" } : { status: "incomplete", indent };
    },
    history_request: () => ({ history: [] }),
    comm_info_request: (content) => comms.info(content),
    interrupt_request: () => void session.interrupt(),
    shutdown_request: ({ restart }) => ({ restart: Boolean(restart) }),
    comm_open: (content) => comms.opened(content),
    comm_msg: (content) => comms.received(content),
    comm_close: (content) => comms.closed(content),
  };
}

export function serve(transport: Transport, session: Session, shutDown: () => void): void {
  const known = new Map(Object.entries(answers(session)));
  const drags = new Drags();
  let queue = Promise.resolve();
  let skipBefore = 0;
  let runningCell: Request | undefined;

  const announce = (state: string, { header }: Request): void =>
    transport.publish({ type: "status", content: { execution_state: state }, parent: header });

  const whileBusy = async (request: Request, work: () => Promise<void>): Promise<void> => {
    const { header } = request,
      start = performance.now();
    if (!drags.continues(request)) announce("busy", request);
    await work().catch((error: unknown) => transport.log(`${header.msg_type} failed: ${String(error)}`));
    drags.noteAnswer(request, performance.now() - start);
    announce("idle", request);
    // Clients show the last status that they heard, whichever request it was for.
    if (runningCell) announce("busy", runningCell);
  };

  const execute = async (request: Request, respond: Respond, arrival: number): Promise<void> => {
    // With an execution_count, the cell would look as if it had run.
    if (arrival < skipBefore) return respond({ status: "aborted" });
    runningCell = request;
    const reply = await session.execute(request).finally(() => (runningCell = undefined));
    if (reply.status === "error" && request.content.stop_on_error !== false && !request.content.silent) {
      await delay(SKIPPING_MS);
      skipBefore = performance.now();
    }
    respond(reply);
  };

  const answer = async ({ header, content }: Request, respond: Respond): Promise<void> => {
    const wantsReply = header.msg_type.endsWith("_request");
    try {
      const handler = known.get(header.msg_type);
      if (!handler) throw new RangeError(`The tidelab kernel does not know the message ${header.msg_type}.`);
      const reply = await handler(content);
      if (wantsReply) respond({ status: "ok", ...reply });
    } catch (error) {
      if (wantsReply) respond({ status: "error", ename: "Error", evalue: String(error), traceback: [] });
      else session.report(error);
    }
  };

  transport.listen((request, respond) => {
    const { header, content } = request;
    if (isReceipt(request)) return drags.noteReceipt(request);
    if (header.msg_type === "execute_request") {
      const arrival = performance.now();
      queue = queue.then(() => whileBusy(request, () => execute(request, respond, arrival)));
      return;
    }
    const cell = session.comms.cellOf(content.comm_id) ?? session.cell();
    void session.runtime.context
      .run({ header, cell }, () => whileBusy(request, () => answer(request, respond)))
      .then(() => header.msg_type === "shutdown_request" && shutDown());
  });
}
