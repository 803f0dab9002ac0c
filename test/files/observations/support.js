import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as t from "../../../dist/index.js";
import { scratch } from "../../support/tools.js";

export function write(contents, name = "data.txt") {
  const path = join(scratch(), name);
  writeFileSync(path, contents);
  return path;
}

export const read = (contents) => t.readTable(write(contents));

/** At this distance an arcminute is 0.1 kpc. */
export const distance = (0.1 * 180 * 60) / Math.PI;

export const firstRow = (profile) => Object.values(profile.object(0));

export const gaussian = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
