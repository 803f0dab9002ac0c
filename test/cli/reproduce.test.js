import { join } from "node:path";
import { expect, test } from "vitest";
import { referenceComparison, Satellite, selfGravity } from "../../src/index.js";
import { expansionFolder } from "../../src/show/reference/stored.js";
import { fieldErrors } from "../support/physics.js";
import { run, scratch, scriptArguments, tidelab } from "../support/tools.js";
import { allowUnresolved } from "../support/warnings.js";

test(
  "the run of 10⁴ particles is inside its ranges, and reproduce leaves it be",
  { timeout: 280_000 },
  async () => {
    allowUnresolved();
    const cwd = scratch(),
      out = join(cwd, "out/quick");
    expect(expansionFolder(out)).toBe(join(out, "run-quick"));
    expect((await run(process.execPath, scriptArguments("await t.referenceRun();"), { cwd })).status).toBe(0);
    expect(expansionFolder(out)).toBe(join(out, "run-expansion"));

    const satellite = await Satellite.open(join(out, "run-quick"));
    expect(referenceComparison(satellite).array("accepted")).toEqual(new Array(10).fill(true));
    const late = satellite.snapshot(12);
    const { median, worst } = fieldErrors(late, await selfGravity(late, { softening: 0.05 }), 0.05);
    expect(median).toBeLessThan(0.0055);
    expect(worst).toBeLessThan(0.073);
  },
);

test("a misspelt flag is refused", async () => {
  expect(await tidelab(["reproduce", "--ful"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean --full"),
  });
});
