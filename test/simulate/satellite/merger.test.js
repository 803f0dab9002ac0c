import { expect, test } from "vitest";
import * as tidelab from "../../../dist/index.js";
import { expectClose, expectSameBits, values } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";
import { allowUnresolved, takeWarnings } from "../../support/warnings.js";

const { extendedStars, hernquist, johnston95, Merger, orbit, plummer, Satellite } = tidelab;
const big = {
  model: hernquist({ mass: 2e8, scaleRadius: 0.5, truncationRadius: 4 }),
  position: [-2, 0, 0],
  velocity: [0, -1, 0],
};
const small = {
  model: plummer({ mass: 1e8, scaleRadius: 0.4, truncationRadius: 4 }),
  position: [4, 0, 0],
  velocity: [0, 2, 0],
};
const PAIR = { members: { big, small }, particles: 1200 };
const distance = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));

test("each member has its own particles, integrals, centre and portions", () => {
  const merger = new Merger({ ...PAIR, members: { big, small: { ...small, axis: [1, 0, 0] } } });
  const { members } = merger;
  expect([members.big.particles, members.small.particles, merger.particles]).toEqual([800, 400, 1200]);
  expect(members.small.centre(0)).toEqual({ position: small.position, velocity: small.velocity });
  const { x, y, z, vx, vy, vz } = members.small.snapshot(0).object(7);
  // Turned back: the member's own z axis is the merger's x axis.
  const own = small.model.integralsAt({ position: [-z, y, x - 4], velocity: [-vz, vy - 2, vx] });
  const stored = members.small.integrals.object(7);
  expectClose(
    Object.keys(own).map((name) => stored[name]),
    Object.values(own),
    1e-3,
  );

  const stars = merger.component({ big: extendedStars, small: () => 0.1 });
  expectClose(stars.mass, members.big.component(extendedStars).mass + 1e7, 1e-9);
  expectClose(merger.response().component(stars.portion.with({ "big.amplitude": 0 })).mass, 1e7, 1e-9);
  expectClose(merger.component({ small: () => 1 }).mass, 1e8, 1e-9);
});

test("two dwarfs merge at their centre of mass, and the run opens again", async () => {
  allowUnresolved();
  const folder = scratch();
  const merger = await new Merger(PAIR).evolve({
    until: 3,
    snapshotEvery: 1.5,
    softening: 0.1,
    timeStep: 0.004,
    folder,
  });
  const [first, second] = Object.values(merger.members).map((member) => member.centre(3).position);
  expect(distance(first, second)).toBeLessThan(0.4);
  // The noise of so few particles sets the whole pair drifting.
  const drift = ["x", "y", "z"].map(
    (name) => values(merger.snapshot(3), name).reduce((a, b) => a + b) / 1200,
  );
  expect(distance(merger.centre(3).position, drift)).toBeLessThan(1);
  expect(merger.total.halfMassRadius(3)).toBeLessThan(merger.total.halfMassRadius(0));

  const opened = await Merger.open(folder);
  expectSameBits(opened.members.small, merger.members.small);
  expect(values(opened.integrals, "radialAction")).toEqual(values(merger.integrals, "radialAction"));
  expectSameBits(await Satellite.open(folder), await new Merger(PAIR).evolve({ until: 3, folder }));
  // The small dwarf's stars are still a clump in the remnant's centre, so it is not called disrupted.
  expect(takeWarnings()).toEqual([]);
});

test("in a host, distant members each follow their own orbit", async () => {
  const host = johnston95();
  const members = {
    inner: { ...big, position: [80, 0, 0], velocity: [0, 170, 0] },
    outer: { ...small, position: [0, 0, -120], velocity: [150, 0, 0] },
  };
  const merger = await new Merger({ members, host, particles: 900 }).evolve({
    until: 0.3,
    snapshotEvery: 0.3,
  });
  for (const [name, { position, velocity }] of Object.entries(members)) {
    const { end } = orbit({ host, position, velocity, until: 0.3 });
    expect(distance(merger.members[name].centre(0.3).position, end.position)).toBeLessThan(0.5);
  }
  await expect(merger.members.inner.evolve({ until: 1 })).rejects.toThrow(/Evolve the merger/);
});

test.each([
  [() => new Merger({ members: { big } }), /two or more systems/],
  [
    () => new Merger({ members: { big, small: { model: small.model } } }),
    /member "small": position .* missing/,
  ],
  [() => new Merger({ members: { big, small: { ...small, axis: [0, 0, 0] } } }), /axis must be a direction/],
  [
    () => new Merger({ members: { a: { ...big, particles: 9e6 }, b: { ...small, particles: 9e6 } } }),
    /limit/,
  ],
  [() => new Merger(PAIR).component({ smal: extendedStars }), /Did you mean "small"/],
])("bad input %# is refused", (make, message) => {
  expect(make).toThrow(message);
});
