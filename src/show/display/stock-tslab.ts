// Stock tslab has no widgets and prints a cell's last value as text, but it can show HTML on request.

import { currentNotebook, reportError } from "../notebook.js";
import { imageTag, type Still, stillOf } from "./still.js";

interface Slot {
  html(markup: string): void;
}

interface Tslab {
  require(name: string): { newDisplay(): Slot };
}

export const stockTslab = (): Tslab | undefined => (globalThis as { __tslab__?: Tslab }).__tslab__;

/** A place in the running cell's output that can be filled later; nothing outside stock tslab. */
export function tslabSlot(): Slot | undefined {
  const tslab = stockTslab();
  if (!tslab || currentNotebook()) return undefined;
  const slot = tslab.require("tslab").newDisplay();
  slot.html("");
  return slot;
}

export function showInTslab(stills: readonly Still[]): void {
  const slot = stills.length > 0 && tslabSlot();
  if (slot) stillOf(stills).then((picture) => slot.html(imageTag(picture)), reportError);
}
