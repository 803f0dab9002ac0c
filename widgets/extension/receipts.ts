// Jupyter's server holds a small message back until the last has been acknowledged (Nagle's algorithm), and the
// browser's system delays that acknowledgement by 40 ms or more unless it has something to send. So we send something.

import { uuid } from "@jupyter-widgets/base";
import type { Kernel, KernelMessage } from "@jupyterlab/services";
import { RECEIPT } from "../../src/interact/widgets/receipt.js";

const served = new WeakSet<Kernel.IKernelConnection>();

function acknowledge(kernel: Kernel.IKernelConnection, { header, parent_header }: KernelMessage.IMessage): void {
  if (header.msg_type !== "comm_msg" || !("msg_type" in parent_header)) return;
  if (parent_header.msg_type !== "comm_msg" || parent_header.session !== kernel.clientId) return;
  const receipt = {
    channel: "shell",
    header: { ...parent_header, msg_id: uuid(), msg_type: RECEIPT },
    parent_header: {},
    metadata: {},
    content: {},
  };
  kernel.sendShellMessage(receipt as unknown as KernelMessage.IShellMessage).dispose();
}

/** From now on, acknowledges each update that answers one of this page's widgets. */
export function sendReceipts(kernel: Kernel.IKernelConnection | null | undefined): void {
  if (!kernel || served.has(kernel)) return;
  served.add(kernel);
  kernel.anyMessage.connect((_, { direction, msg }) => direction === "recv" && acknowledge(kernel, msg));
}
