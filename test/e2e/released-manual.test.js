// Programs written against each release. The fixtures are the `js` blocks of its manual: a folder for each release, and
// a script for each page. Never edit them: a failure here is a broken promise.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { examplesOf } from "../../scripts/site/examples.js";
import { MANUAL, ROOT, runExample, typeCheck } from "../support/tools.js";

const FIXTURES = join(ROOT, "test/fixtures/released-manual");
/** Doubts about a result, which a page shows or its release did not raise. No form of a call may draw a warning. */
const DOUBTS =
  /^tidelab warning: .*(unresolved|too thin|disagree with|is a lower limit|Say which is meant, with code)/;

const PROGRAMS = readdirSync(FIXTURES).flatMap((release) =>
  readdirSync(join(FIXTURES, release)).map((page) => `${release}/${page}`),
);
const scriptOf = (name) => readFileSync(join(FIXTURES, name), "utf8");
/** A page imports each name only once, wherever it is first needed. public-names.test.js checks that the names remain. */
const withoutImports = (script) => script.replace(/^(import \{.*\} from "tidelab";)?\n/gm, "");
const today = MANUAL.map((page) => withoutImports(examplesOf(page).script));
const isInManual = (name) => today.some((script) => script.includes(withoutImports(scriptOf(name))));

// manual.test.js runs today's pages, so a program runs here only once no page holds it word for word.
test.for(PROGRAMS.filter((name) => !isInManual(name)))(
  "the released examples of %s still run",
  async (name) => {
    const { status, stderr } = await runExample(scriptOf(name));
    expect(stderr.split("\n").filter((line) => line && !DOUBTS.test(line))).toEqual([]);
    expect(status).toBe(0);
  },
);

test("the released forms and today's both pass the type check", async () => {
  const script = `import * as t from "tidelab";
    declare const satellite: t.Satellite, stars: t.Component, exact: t.EquilibriumComponent;
    declare const maybe: number | undefined, points: t.RadiiOptions | undefined;
    satellite.snapshot(0), satellite.centre(0), stars.halfMassRadius(), stars.halfMassRadius(maybe);
    stars.massRadius(0.9), stars.massRadius(0.9, maybe), exact.massRadius(0.9);
    exact.densityProfile(points), exact.kinematicProfile({ radii: [1] }), exact.projectedProfile({ radii: [1] });
    await t.writeSnapshot("a.csv", satellite, { time: 0 });
    const own = { times: [0], centre: (time: number) => satellite.centre(time) };
    t.arrivalOffset(own, satellite.centre(0)), t.arrivalOffset(satellite, satellite.centre({ time: "last" }));

    await t.writeSnapshot(satellite, "a.csv", { time: "last" });
    function either(component: t.Component | t.EquilibriumComponent, time: t.SnapshotTime) {
      component.halfMassRadius({ time }), component.massRadius({ share: 0.9, time });
      component.densityProfile({ time, edges: [0, 1] }), component.kinematicProfile({ time, edges: [0, 1] });
      component.projectedProfile({ time, edges: [0, 1], lineOfSight: "x" });
    }
    // @ts-expect-error
    stars.halfMassRadius({ time: "end" });`;
  expect(await typeCheck(script)).toBe("");
});
