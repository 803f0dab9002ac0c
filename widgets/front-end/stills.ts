// After a reload, JupyterLab no longer knows which output a display's id names, so a still image would go stale.

import type { Kernel, KernelMessage } from "@jupyterlab/services";
import { STILL_KEY } from "../../src/show/widgets/protocol.js";

interface Outputs {
  readonly length: number;
  get(index: number): { readonly metadata: Record<string, unknown>; toJSON(): object };
  set(index: number, output: object): void;
}

export interface NotebookModel {
  readonly cells: Iterable<{ readonly outputs?: Outputs }>;
}

const followed = new WeakSet<Kernel.IKernelConnection>();

export function followStills(kernel: Kernel.IKernelConnection, notebook: NotebookModel): void {
  if (followed.has(kernel)) return;
  followed.add(kernel);
  kernel.iopubMessage.connect((_, { header, content }) => {
    if (header.msg_type !== "update_display_data") return;
    const { data, metadata } = content as KernelMessage.IUpdateDisplayDataMsg["content"];
    if (!metadata?.[STILL_KEY]) return;
    for (const { outputs } of notebook.cells) {
      for (let index = 0; index < (outputs?.length ?? 0); index++) {
        const output = outputs?.get(index);
        if (output?.metadata[STILL_KEY] === metadata[STILL_KEY])
          outputs?.set(index, { ...output.toJSON(), data, metadata });
      }
    }
  });
}
