import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { recordChecksum } from "../../dist/files/storage/record.js";
import { run, scratch, scriptArguments, tidelab } from "../support/tools.js";

test("reproduce is resolved and inside the tight ranges, draws nine figures, and its run is reused", async () => {
  const cwd = scratch(),
    out = join(cwd, "out/quick"),
    record = join(out, "run-quick/run.json");
  const first = await tidelab(["reproduce"], { cwd });
  expect(first.stdout + first.stderr).not.toMatch(/warning|unresolved/i);
  expect([first.status, first.stdout.match(/inside/g).length]).toEqual([0, 10]);
  expect(first.stdout).toMatch(/total .* 0\.3 to 0\.345/);
  for (const ending of [".svg", ".png"])
    expect(readdirSync(out).filter((name) => name.endsWith(ending))).toHaveLength(9);
  const code = "console.log(String((await t.referenceRun()).particles));";
  expect((await run(process.execPath, scriptArguments(code), { cwd })).stdout).toBe("100000\n");

  // With its last centre moved, the stored run must be both reused and rejected.
  const stored = JSON.parse(readFileSync(record, "utf8"));
  stored.snapshots.at(-1).centre.position[0] += 20;
  stored.checksum = recordChecksum(stored);
  writeFileSync(record, JSON.stringify(stored));
  const written = statSync(record).mtimeMs;
  const second = await tidelab(["reproduce", "--out", out]);
  expect([second.status, statSync(record).mtimeMs]).toEqual([1, written]);
  expect(second.stdout).toMatch(/Centre, x .*OUTSIDE/);
});
