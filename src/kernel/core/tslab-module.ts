// The module "tslab", with which notebooks that were written for that kernel show HTML, Markdown and images.

import { randomTag, toBase64 } from "../../base/bytes.js";
import type { Output } from "../../show/notebook.js";
import { TSLAB_FORMATS } from "../language/ambient.js";

export function tslabModule(
  show: (output: Output, id?: string) => void,
  versions: Record<string, string>,
): object {
  const displayWith = (id?: string): object => {
    const raw = (type: string, content: string | Uint8Array): void =>
      show({ data: { [type]: typeof content === "string" ? content : toBase64(content) } }, id);
    const formats = Object.entries(TSLAB_FORMATS).map(([name, type]) => [name, raw.bind(undefined, type)]);
    return { ...Object.fromEntries(formats), raw };
  };
  return {
    display: displayWith(),
    newDisplay: () => displayWith(randomTag()),
    versions: { tslab: "1.0.22", ...versions },
  };
}
