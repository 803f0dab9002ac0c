import { expect, test } from "vitest";
import { warn, withoutWarnings } from "../../src/base/warnings.js";
import { takeWarnings } from "../support/warnings.js";

test("a job that is silenced does not silence the code that runs beside it", async () => {
  let resume;
  const job = withoutWarnings(async () => {
    await new Promise((resolve) => (resume = resolve));
    warn("inside");
  });
  warn("beside");
  resume();
  await job;
  expect(takeWarnings()).toEqual(["tidelab warning: beside"]);
});
