import { cpSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { compactStars, hernquist, Satellite, Survey, writeSnapshot } from "../../../src/index.js";
import { ROOT, scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const write = (file, seed) =>
  writeSnapshot(
    file,
    new Satellite({ model: hernquist({ mass: 1e8, scaleRadius: 1 }), particles: 200, seed }),
    {
      overwrite: true,
    },
  );
const first = async (survey) => (await survey.status()).object(0);

/** So few particles resolve little, and nothing else deserves a warning. */
const expectNoOtherWarning = () =>
  expect(takeWarnings().filter((text) => !/unresolved/.test(text))).toEqual([]);

test.for([0.2, [0.2, 0.3]])(
  "runs stand only while their file gives the same particles: %j",
  async (softening) => {
    const top = scratch(),
      file = join(top, "ics.arrow");
    vi.stubEnv("PATH", top);
    await write(file, 1);
    const survey = new Survey({
      folder: join(top, "runs"),
      model: { kind: "snapshot", file },
      softening,
      until: 0.01,
    });
    await survey.run({ threads: 1 });
    const masses = (await survey.table(compactStars)).array("mass");

    await write(file, 2);
    const changed = /ics.arrow has changed/;
    expect(await first(survey)).toMatchObject({ state: "failed", note: expect.stringMatching(changed) });
    for (const use of [
      () => survey.run(),
      () => survey.submit(),
      () => survey.table(compactStars),
      () => survey.satellite(0),
    ])
      await expect(use()).rejects.toThrow(changed);
    writeFileSync(file, "");
    expect((await first(survey)).note).toMatch(changed);

    rmSync(file);
    expect(await first(survey)).toMatchObject({ state: "done", note: expect.stringMatching(/Not checked/) });
    expect((await survey.table(compactStars)).array("mass")).toEqual(masses);
    await write(file, 1);
    expect(await first(survey)).toMatchObject({ state: "done", note: "" });
    expectNoOtherWarning();
  },
);

test("the first release's survey of a snapshot is done and goes on, until its file changes", async () => {
  const folder = join(scratch(), "survey"),
    file = join(folder, "ics.gadget2");
  cpSync(join(ROOT, "test/fixtures/format-1/snapshot-survey"), folder, { recursive: true });
  utimesSync(file, new Date(), new Date(Date.now() + 1e6));
  const survey = await Survey.open(folder);
  expect(await first(survey)).toMatchObject({ state: "done", note: "" });
  const model = { kind: "snapshot", file };
  await new Survey({ folder, model, softening: [0.2], until: 0.04, snapshotEvery: 0.02 }).run({ threads: 1 });
  expect((await survey.satellite(0)).times).toEqual([0, 0.02, 0.04]);
  await write(file, 2);
  expect((await first(survey)).state).toBe("failed");
  expectNoOtherWarning();
});
