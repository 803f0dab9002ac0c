import { readFileSync } from "node:fs";
import { builtFile } from "./built.js";

/** The version of the tidelab package. */
export const version: string = (
  JSON.parse(readFileSync(builtFile("../package.json"), "utf8")) as { version: string }
).version;
