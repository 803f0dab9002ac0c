// What fitStream does before its first run. test/e2e/stream-fit.test.js has whole fits.

import { table } from "arquero";
import { expect, test } from "vitest";
import { gaussian, seededRandom } from "../../../dist/base/numerics/random.js";
import * as t from "../../../dist/index.js";
import { StreamBins } from "../../../dist/infer/stream-fit/bins.js";
import { withoutPlaceholders } from "../../../dist/infer/streams/placeholders.js";
import { startAmong } from "../../../dist/simulate/trials/stream-orbit.js";
import { takeWarnings } from "../../support/warnings.js";

const along = (count, valueAt) => Float64Array.from({ length: count }, (_, k) => valueAt(k));

test("placeholders are dropped, whether they fill a column or only some rows", () => {
  const phi1 = along(20, (k) => k);
  const points = withoutPlaceholders("fitStream", {
    ...{ phi1, phi2: phi1, distance: along(20, (k) => (k < 6 ? 1 : 20 + k)) },
    ...{
      pmPhi1: along(20, (k) => (k ? k : -9999)),
      pmPhi2: phi1,
      radialVelocity: along(20, (k) => 1e-14 * k),
    },
  });
  expect(points.radialVelocity).toBeUndefined();
  expect([points.distance, points.pmPhi2].map((values) => values.filter(Number.isNaN).length)).toEqual([
    6, 1,
  ]);
  expect(takeWarnings()).toHaveLength(3);
});

test("stars that crowd to one side of a bent stream give the same means as even ones, within the errors", () => {
  const random = seededRandom(3);
  const stream = (count, power) => {
    const phi1 = along(count, () => 100 * random() ** power);
    return { phi1, phi2: phi1.map((x) => 40 * Math.sin(x / 15) + gaussian(random)) };
  };
  const even = stream(20_000, 1);
  const pulls = Array.from({ length: 20 }, () => {
    const bins = new StreamBins(stream(480, 1.5), { members: true }),
      { values } = bins.measure(
        even,
        along(20_000, () => 1),
      );
    return bins.data.map(({ value, error }, k) => (value - values[k]) / error);
  }).flat();
  expect(Math.abs(Math.hypot(...pulls) / Math.sqrt(pulls.length) - 1)).toBeLessThan(0.12);
});

const track = table({ ra: along(9, (k) => 220 + 2 * k), dec: along(9, (k) => k - 4) });
const model = t.hernquist({ mass: 1e8, scaleRadius: 0.3 });
const usual = { track, model, host: t.mwPotential2014(), today: "Sculptor", lookbackTime: 1 };

const ownLmc = t.withCompanion(usual.host, {
  ...{ name: "LMC", position: [-1, -41, -27], velocity: [-64, -214, 207] },
  potential: t.hernquistPotential({ mass: 1.5e11, scaleRadius: 17 }),
  friction: { mass: 1.5e11, halfMassRadius: 41 },
});

test("angles that may only run from 0° to 360° get a warning", async () => {
  const inFrame = table({ phi1: [10, 20, 340], phi2: [0, 0, 0] });
  await expect(t.fitStream({ ...usual, track: inFrame, frame: t.dwarf("Sculptor").today })).rejects.toThrow(
    /too few/,
  );
  expect(takeWarnings()).toEqual([expect.stringMatching(/further wrap.*subtract 360°/)]);
});

test("the runs keep their apocentre only while it is next to the time that was asked for", () => {
  const apocentres = [0.5, 1.5, 2.6, 3.7];
  expect([-1, 1, 2, 3, 4].map((last) => startAmong(apocentres, 2.7, last))).toEqual([2, 2, 2, 3, 2]);
  expect(startAmong([0.5], 2.7)).toBe(-1);
});

test.for([
  [{ track: undefined }, /either track.*or members/],
  [{ members: track }, /either track.*or members/],
  [{ free: ["lmcMass"] }, /needs a rigid host with the LMC/],
  [{ free: ["lmcMass"], host: () => ownLmc }, /needs a rigid host with the LMC of milkyWayWithLmc/],
  [{ free: ["hostmass"] }, /no parameter.*"hostMass"/],
  [{ free: ["amplitude"], portion: t.compactStars }, /"amplitude" is no parameter/],
  [{ priors: { ra: { error: 1 } } }, /ra has a prior, but is not free/],
  [{ priors: { hostMass: { value: 1e12 } } }, /hostMass must start between 0.1 and 10/],
  [{ host: () => usual.host, priors: { q: { value: 1 } } }, /"q".*needs a value and an error/],
  [{ host: () => 3 }, /must give a potential/],
  [{ quantities: ["distance"] }, /no measured "distance"/],
  [{ track: track.slice(0, 3) }, /3 figures, too few for 5 parameters/],
  [{ track: table({ phi1: [1, 2], phi2: [0, 0] }) }, /give the frame/],
])("%o is refused", async ([options, message]) => {
  await expect(t.fitStream({ ...usual, ...options })).rejects.toThrow(message);
});
