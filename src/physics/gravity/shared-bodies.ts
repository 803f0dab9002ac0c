// Puts bodies where the tree's workers can find their forces, and reads the field back.

import type { SharedData } from "../../base/threads/shared-memory.js";
import { createWorkspace, type Workspace } from "./kernel.js";

export interface BodiesOptions {
  readonly count: number;
  readonly threads: number;
}

/** The columns x, y, z and mass. */
export type Bodies = readonly ArrayLike<number>[];

export function shareBodies({ count, threads }: BodiesOptions): SharedData<Workspace, Bodies, Float32Array> {
  const workspace = createWorkspace(count, threads);
  const { bodies, field } = workspace;
  return {
    setup: workspace,
    bytes: workspace.memory.buffer.byteLength,
    write(columns) {
      for (const [place, column] of columns.entries())
        for (let i = 0; i < count; i++) bodies[4 * i + place] = column[i];
    },
    read: () => field.slice(),
  };
}
