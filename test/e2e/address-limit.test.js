import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";

describe.runIf(process.platform === "linux" && process.arch === "x64")("under ulimit -v", () => {
  const program = `
    import { mkdtempSync, rmSync } from "node:fs";
    import { tmpdir } from "node:os";
    import { hernquist, Satellite, Survey } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
    const model = hernquist({ mass: 1e9, scaleRadius: 1 });
    for (const gravity of ["tree", "expansion"])
      await new Satellite({ model, particles: 100 }).evolve({ until: 0.01, gravity, threads: 1 });
    const folder = mkdtempSync(tmpdir() + "/tidelab-"),
      grid = { model: { kind: "hernquist", mass: [1e8, 1e9], scaleRadius: 1 }, particles: 100, until: 0.01 };
    await new Survey({ folder, ...grid }).run().finally(() => rmSync(folder, { recursive: true }));
    console.log("finished");`;
  const output = (gigabytes, NODE_OPTIONS = "") => {
    const command = `ulimit -v ${gigabytes * 2 ** 20}; "$0" --input-type=module 2>&1`;
    const options = { input: program, encoding: "utf8", env: { ...process.env, NODE_OPTIONS } };
    return spawnSync("sh", ["-c", command, process.execPath], options).stdout;
  };

  test("runs either finish, or name a cure that works", () => {
    const first = output(4),
      cure = /^RangeError: .*ulimit -v .* 4\.3 GB.*NODE_OPTIONS=(\S+)/m.exec(first)?.[1];
    expect(cure ? output(4, cure) : first).toMatch(/^finished$/m);
  });

  test("room for one run is enough for a survey, and for run after run", () => {
    expect(output(16)).toMatch(/^finished$/m);
  });
});
