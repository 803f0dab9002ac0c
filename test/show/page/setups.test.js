// What the laboratory runs: its orbits, its real dwarfs, and its notebook code.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { setupOf } from "../../../dist/show/page/laboratory/controls.js";
import { PARAMETERS, PRESETS } from "../../../dist/show/page/laboratory/experiment.js";
import { PROGENITORS } from "../../../dist/show/page/laboratory/progenitors.js";
import { SKETCHED } from "../../../dist/show/page/laboratory/sketches.js";
import { atlasFile, figuresOf } from "../../../scripts/laboratory-presets.js";
import { ADDRESSES, shortened, VIEW } from "../../support/laboratory-code.js";
import { ROOT } from "../../support/tools.js";

const satelliteOptions = (values) => setupOf(values).make().satellite;
const [PUBLISHED] = Object.values(PRESETS);

function orbitOf(experiment) {
  const { host, position, velocity } = satelliteOptions(experiment);
  return t.orbit({ host, position, velocity, until: 7, samples: 2 });
}

test("an orbit starts at its apocentre and reaches its pericentre, over the sliders' range", () => {
  const { min, max } = PARAMETERS.pericentre;
  const radius = fc.integer({ min: 0, max: 100 }).map((i) => min * (max / min) ** (i / 100));
  const examples = [
    [min, min],
    [min, max],
    [max, max],
    ...Object.values(PRESETS).map(({ pericentre, apocentre }) => [pericentre, apocentre]),
  ];
  fc.assert(
    fc.property(radius, radius, (...ends) => {
      const [pericentre, apocentre] = ends.sort((a, b) => a - b);
      const { pericentres, apocentres } = orbitOf({ ...PUBLISHED, pericentre, apocentre });
      const first = (apsides) => apsides.find(({ time }) => time > 0.01).radius;
      // Close to the disc, no inclined orbit is a circle.
      const [near, far] = pericentre < 25 && apocentre < 1.2 * pericentre ? [0.1, 0.15] : [0.01, 0.03];
      expect(Math.abs(first(pericentres) / pericentre - 1)).toBeLessThan(near);
      expect(Math.abs(first(apocentres) / apocentre - 1)).toBeLessThan(far);
    }),
    { seed: 1, numRuns: 40, examples },
  );
});

test("the first preset is the published satellite", () => {
  const [ours, published] = [satelliteOptions(PUBLISHED), t.referenceExperiment().satellite].map((options) =>
    new t.Satellite({ ...options, particles: 200 }).history.phaseSpace(0),
  );
  expect(ours).toEqual(published);
});

test("an address of release 4a5ab68 keeps its steps, and any other doubles those outside the centre", () => {
  expect(setupOf(PUBLISHED).make().evolve).toEqual({ until: 12, snapshotEvery: 0.25, gravity: "expansion" });
  expect(setupOf({}).make().evolve.timeStep).toBe(2 * 0.0057);
});

test.each(ADDRESSES)("the notebook code runs, and gives the same satellite, stars and view (%#)", (values) =>
  t.collectWarnings(async () => {
    const { code, portion, run } = await shortened(values, "TypeScript", 300, 0.05);
    const [, names, body] = /^import (\{.*\}) from "tidelab";(.*)/s.exec(code);
    const explorer = await new Function(names, `return (async () => { ${body} return explorer; })();`)(t);
    expect(explorer.satellite.history.phaseSpace(0.05)).toEqual(run.history.phaseSpace(0.05));
    expect([explorer.portion.values, explorer.time, explorer.view]).toEqual([portion.values, 0.05, VIEW]);
  }),
);

test.each(SKETCHED)("a released address of %s has a model at both ends of its slider", (name) => {
  const { min, max } = PARAMETERS.haloRadius,
    { haloRadius } = setupOf({ dwarf: name }).values;
  expect(haloRadius > min && haloRadius < max).toBe(true);
  for (const scaleRadius of [min, max])
    expect(t.dwarf(name).suggest({ scaleRadius }).stars.values.mass).toBe(t.dwarf(name).stellarMass);
});

test.each(Object.keys(PROGENITORS))(
  "%s is the atlas's typical progenitor; if not, run scripts/laboratory-presets.js",
  (name) => {
    const { typical } = JSON.parse(readFileSync(join(ROOT, atlasFile(name)), "utf8"));
    expect(PROGENITORS[name]).toMatchObject(figuresOf(typical));
  },
);
