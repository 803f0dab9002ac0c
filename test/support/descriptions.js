import { expect } from "vitest";
import * as t from "../../dist/index.js";
import { describePortion } from "../../dist/physics/kinds.js";
import { describeSetup } from "../../dist/simulate/runs/description.js";
import { RunBuilder } from "../../dist/simulate/surveys/build-run.js";

export const viaJson = (value) => JSON.parse(JSON.stringify(value));

/** Evolves a satellite, and also the run that is built from the JSON of its description. */
export async function expectSameRunFromJson(
  { host, model, ...options },
  { position, velocity, lookbackTime },
) {
  const start = t.rewind({ host, position, velocity, lookbackTime });
  const particles = model.particleCount ?? 40;
  const direct = new t.Satellite({ model, host, ...start, particles, ...options });
  const settings = { until: 0.002, snapshotEvery: 0.002, timeStep: 0.001, gravity: "tree" };
  const description = { ...describeSetup(direct.run.setup), ...settings };
  if (options.resolve) description.resolve = describePortion(options.resolve);
  const built = await new RunBuilder("The description").build(viaJson(description));
  expect(viaJson(describeSetup(built.setup))).toEqual(viaJson(describeSetup(direct.run.setup)));
  const { result } = await t.collectWarnings(async () => [
    await direct.evolve({ ...settings, threads: 1 }),
    await built.complete({ threads: 1 }),
  ]);
  const [wanted, found] = result.map((run) => run.snapshot({ time: "last" }).objects());
  expect(found).toEqual(wanted);
}
