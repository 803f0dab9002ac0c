// Jupyter's server holds a small message back until the last has been acknowledged (Nagle's algorithm), and the
// browser's system delays that acknowledgement by 40 ms or more unless it has something to send. So we send something.

import type { Kernel, KernelMessage } from "@jupyterlab/services";
import { RECEIPT } from "../../src/show/widgets/protocol.js";

const MARK = "-receipt-";

let sent = 0;
const served = new WeakSet<Kernel.IKernelConnection>();

function sendReceipt(kernel: Kernel.IKernelConnection, request: KernelMessage.IHeader, commId: string): void {
  if (kernel.connectionStatus !== "connected" || kernel.status === "dead") return;
  const header = { ...request, msg_id: `${request.msg_id}${MARK}${++sent}` };
  // A widget's own message, which every server lets through. Sent this way, nothing waits for its answer.
  const content = { comm_id: commId, data: { method: "custom", content: RECEIPT } };
  const receipt = { channel: "shell", header, parent_header: {}, metadata: {}, content };
  kernel.sendShellMessage(receipt as unknown as KernelMessage.IShellMessage).dispose();
}

/** From now on, sends a receipt whenever the answer to one of this page's widgets stops short of its end. */
export function sendReceipts(kernel: Kernel.IKernelConnection, commId: string): void {
  if (served.has(kernel)) return;
  served.add(kernel);
  let timer: number | undefined;
  kernel.anyMessage.connect((_, { msg }) => {
    const request = msg.parent_header as KernelMessage.IHeader;
    if (request.msg_type !== "comm_msg" || request.session !== kernel.clientId) return;
    // A Python kernel reports itself busy for a receipt too, which must not draw another.
    if (request.msg_id.includes(MARK)) return;
    clearTimeout(timer);
    const isEnd = "execution_state" in msg.content && msg.content.execution_state === "idle";
    if (!isEnd) timer = setTimeout(() => sendReceipt(kernel, request, commId));
  });
}
