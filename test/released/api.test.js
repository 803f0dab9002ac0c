// The values, types and flags of each release are all still there. Additions pass; a failure is a broken promise.

import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { breaksOf, programOf } from "../../scripts/api/compare.js";
import { ROOT, scratch } from "../support/tools.js";

const REPORTS = join(ROOT, "test/fixtures/released-api");

test.for(readdirSync(REPORTS).filter((name) => name.endsWith(".d.ts")))("nothing in %s is broken", (name) => {
  const files = [join(REPORTS, name), join(ROOT, "dist/public.d.mts")],
    program = programOf(files);
  // A name that the report could not resolve would stand for any type.
  const errors = program.getSemanticDiagnostics(program.getSourceFile(files[0]));
  expect(errors.map(({ messageText }) => messageText)).toEqual([]);
  expect(breaksOf(program, ...files)).toEqual([]);
});

test("the comparison finds each kind of break, and lets additions and inner names be", () => {
  const released = `interface Inner { distance?: number }
    export interface Options { seed?: number; solver?: "tree" | "expansion"; tolerance?: Inner }
    export declare class Run { time: number; evolve(options: Options, more?: number): Promise<{ mass: number }[]> }
    export {};`;
  const changes = [
    ["seed?: number;", "", /\.seed is gone/],
    ["seed?", "seed", /\.seed is now required/],
    ["seed?", "until: number; seed?", /\.until is new and required/],
    [' | "expansion"', "", /\.solver: .* became/],
    ["distance?: number", "distance?: string", /tolerance\.distance: number became string/],
    ["more?", "more", /needs more arguments/],
    ["mass: number", "mass: number | null", /\.mass: number became/],
    ["mass:", "mass?:", /\.mass is now optional/],
    ["time:", "private time:", /Run\.time is gone/],
    ["time:", "readonly time:", /read-only/],
    ["export interface", "interface", /the type Options is gone/],
    ["export declare class", "export type { Run }; declare class", /^Run is gone/],
    [/Inner/g, "Renamed", /^$/],
    ["seed?: number", "until?: number; seed?: number | string", /^$/],
    ['"tree"', '"tree" | "direct"', /^$/],
    ["mass: number", "mass: number; radius: number", /^$/],
    ["time:", "stop(): void; time:", /^$/],
    ["more?: number", "more?: number, most?: number", /^$/],
  ];
  const folder = scratch();
  const files = [released, ...changes.map(([from, to]) => released.replace(from, to))].map((text, k) => {
    writeFileSync(join(folder, `${k}.d.ts`), text);
    return join(folder, `${k}.d.ts`);
  });
  const program = programOf(files);
  for (const [k, [from, to, expected]] of changes.entries())
    expect(breaksOf(program, files[0], files[k + 1]).join("\n"), `${from} to ${to}`).toMatch(expected);
});
