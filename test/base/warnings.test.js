import { expect, test } from "vitest";
import { runJob } from "../../src/base/progress.js";
import { warn, warnOnce } from "../../src/base/warnings.js";
import { collectWarnings } from "../../src/index.js";
import { takeWarnings } from "../support/warnings.js";

test("a job's warnings are collected, but not those of the code that runs beside it", async () => {
  let resume;
  const job = collectWarnings(async () => {
    await new Promise((resolve) => (resume = resolve));
    warn("assumed", "inside");
    return 7;
  });
  warn("assumed", "beside");
  resume();
  expect(await job).toEqual({ result: 7, warnings: [{ code: "assumed", message: "inside" }] });
  expect(takeWarnings()).toEqual(["tidelab warning: beside"]);
});

test("codes that a collector does not take go on to the next, and at last to the console", () => {
  const work = () => ["assumed", "longStep", "unresolved"].forEach((code) => warn(code, code));
  const outer = collectWarnings(() => collectWarnings(work, { codes: ["assumed"] }), { codes: ["longStep"] });
  expect(outer.result.warnings.map(({ code }) => code)).toEqual(["assumed"]);
  expect(outer.warnings.map(({ code }) => code)).toEqual(["longStep"]);
  expect(takeWarnings()).toEqual(["tidelab warning: unresolved"]);
});

test("a warning that is given once is still printed after it was collected", () => {
  const run = {},
    twice = () => [1, 2].forEach(() => warnOnce(run, "disrupted", () => "gone"));
  expect(collectWarnings(twice).warnings).toHaveLength(1);
  twice();
  expect(takeWarnings()).toEqual(["tidelab warning: gone"]);
});

test.each([false, true])("what work leaves on a timer is printed, also if it throws: %s", async (throws) => {
  const later = new Promise((resolve) => {
    const work = () => {
      setTimeout(() => resolve(warn("assumed", "late")));
      if (throws) throw new Error("failed");
    };
    if (throws) expect(() => collectWarnings(work)).toThrow("failed");
    else collectWarnings(work);
  });
  await later;
  expect(takeWarnings()).toEqual(["tidelab warning: late"]);
});

test("a user's onProgress warns, although the job collects its own warnings", async () => {
  const onProgress = () => warn("assumed", "from the callback");
  const { warnings } = await runJob("Job", { onProgress }, (_, report) =>
    collectWarnings(async () => {
      warn("assumed", "from the job");
      report({ fraction: 1, detail: "" });
    }),
  );
  expect(warnings.map(({ message }) => message)).toEqual(["from the job"]);
  expect(takeWarnings()).toEqual(["tidelab warning: from the callback"]);
});

test("bad arguments are refused with the choices", () => {
  expect(() => collectWarnings(Promise.resolve())).toThrow(/must be a function.*a Promise/);
  expect(() => collectWarnings(() => 1, { codes: ["slow"] })).toThrow(/unresolved.*"slow"/);
});
