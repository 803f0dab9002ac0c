import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Satellite, selfGravity } from "../../src/index.js";
import { recordChecksum } from "../../src/files/storage/record.js";
import { fieldErrors } from "../support/physics.js";
import { scratch, tidelab } from "../support/tools.js";

test(
  "the quick run is inside its ranges, draws nine figures, and is reused",
  { timeout: 280_000 },
  async () => {
    const out = scratch(),
      record = join(out, "run-quick", "run.json");
    const first = await tidelab(["reproduce", "--out", out]);
    expect(first.stderr).not.toMatch(/warning/);
    expect(first.stdout).toMatch(/0\.45 kpc are unresolved.*--full/s);
    expect([first.status, first.stdout.match(/inside/g).length]).toEqual([0, 10]);
    for (const ending of [".svg", ".png"])
      expect(readdirSync(out).filter((name) => name.endsWith(ending))).toHaveLength(9);

    const late = (await Satellite.open(join(out, "run-quick"))).snapshot(12);
    const { median, worst } = fieldErrors(late, await selfGravity(late, { softening: 0.05 }), 0.05);
    expect(median).toBeLessThan(0.0055);
    expect(worst).toBeLessThan(0.073);

    // With its last centre moved, the stored run must be both reused and rejected.
    const stored = JSON.parse(readFileSync(record, "utf8"));
    stored.snapshots.at(-1).centre.position[0] += 20;
    stored.checksum = recordChecksum(stored);
    writeFileSync(record, JSON.stringify(stored));
    const written = statSync(record).mtimeMs;
    const second = await tidelab(["reproduce", "--out", out]);
    expect([second.status, statSync(record).mtimeMs]).toEqual([1, written]);
    expect(second.stdout).toMatch(/Centre, x .*OUTSIDE/);
  },
);

test("a misspelt flag is refused", async () => {
  expect(await tidelab(["reproduce", "--ful"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean --full"),
  });
});
