// What the view draws between snapshots.

import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { ExploredSatellite } from "../../../dist/show/explorer/explored-satellite.js";
import { Flight } from "../../../dist/show/view/flight.js";
import { centreAt, pericentreTimes, trackThrough } from "../../../dist/show/view/track.js";
import { CLASSICAL, dwarf } from "../../support/dwarfs.js";

const { satellite: reference } = t.referenceExperiment();
const { host } = reference;
const PLUNGING = { host, position: [60, 0, 20], velocity: [0, 70, 50] };
const quantile = (values, share) => Float64Array.from(values).sort()[Math.floor(share * values.length)];
const pointOf = ({ time, x, y, z, vx, vy, vz }) => ({ time, position: [x, y, z], velocity: [vx, vy, vz] });

function trackOf({ position, velocity }) {
  const exact = t.orbit({ host, position, velocity, until: 6, samples: 121 });
  const points = exact.path.objects().map(pointOf);
  const snapshots = points.filter((_, i) => i % 10 === 0);
  return { exact, points, track: trackThrough({ host: host.terms, lookbackTime: 0 }, snapshots) };
}

test.each([
  ["the published", reference],
  ["a plunging", PLUNGING],
])("the track through snapshots 0.5 Gyr apart follows %s orbit, and finds its pericentres", (_, start) => {
  const { exact, points, track } = trackOf(start);
  for (const { time, position } of points)
    expect(Math.hypot(...centreAt(track, time).position.map((part, k) => part - position[k]))).toBeLessThan(
      0.05,
    );
  expect(pericentreTimes(track)).toEqual(exact.pericentres.map(({ time }) => expect.closeTo(time, 2)));
});

test("a circular orbit has no pericentres, and a start at one does not count", () => {
  const position = [50, 0, 0];
  const speed = Math.sqrt(-50 * host.acceleration(position)[0]);
  expect(pericentreTimes(trackOf({ position, velocity: [0, speed, 0] }).track)).toEqual([]);
  const { exact, track } = trackOf({ position, velocity: [0, 1.3 * speed, 0] });
  expect(pericentreTimes(track)[0]).toBeCloseTo(exact.pericentres.find(({ time }) => time > 0.1).time, 2);
});

/** What Play shows at `time` if it knows only the snapshots at `from` and `next`, beside the run's own there. */
function replay(satellite, from, time, next) {
  const run = new ExploredSatellite(satellite, {});
  const centres = [from, next].map((at) => ({ time: at, ...run.centre(at) }));
  const [start, real, end] = [from, time, next].map((at) => run.offsets(at));
  const { offsets: flown } = new Flight({
    surroundings: run,
    track: trackThrough(run, centres),
    mass: run.mass(),
    moment: { ...centres[0], next },
    offsets: start,
  }).at(time);
  const chord = start.map((part, i) => part + ((end[i] - part) * (time - from)) / (next - from));
  return { real, flown, chord };
}

/** For each particle, its distance from its place in `other`, or from the centre. */
function distances(offsets, other) {
  const count = offsets.length / 6;
  return Array.from({ length: count }, (_, i) =>
    Math.hypot(...[i, count + i, 2 * count + i].map((at) => offsets[at] - (other?.[at] ?? 0))),
  );
}

test("between coarse snapshots, particles fly far closer to the real run than chords do", async () => {
  const satellite = new t.Satellite({ ...reference, ...PLUNGING, particles: 1500 });
  await satellite.evolve({ until: 1.5, snapshotEvery: 0.125, gravity: "expansion" });
  for (const from of [0.25, 0.75, 1.25]) {
    const { real, flown, chord } = replay(satellite, from, from + 0.125, from + 0.25);
    for (const share of [0.5, 0.9]) {
      const [ours, straight] = [flown, chord].map((offsets) => quantile(distances(offsets, real), share));
      expect(ours, `from ${from} Gyr`).toBeLessThan(straight / 4);
    }
  }
});

test("as the LMC passes, the centre and a star in its tails feel the host of that time", () => {
  const host = t.milkyWayWithLmc(),
    lookbackTime = 0.25;
  const { position, velocity } = t.rewind({ host, ...t.dwarf("Sculptor").today, time: lookbackTime });
  const [centre, star] = [0, 10].map((shift) => {
    const start = { position: position.map((part) => part + shift), velocity, lookbackTime };
    const { path } = t.orbit({ host, ...start, until: lookbackTime, samples: 3 });
    return path.objects().map((row, i) => ({ ...pointOf(row), time: i / 8 }));
  });
  const misses = (surroundings) => {
    const { moment, offsets } = new Flight({
      surroundings,
      track: trackThrough(surroundings, [centre[0], centre[2]]),
      mass: Float32Array.of(0),
      moment: { ...centre[0], next: 0.25 },
      offsets: Float32Array.of(10, 10, 10, 0, 0, 0),
    }).at(0.125);
    return [
      Math.hypot(...centre[1].position.map((part, k) => part - moment.position[k])),
      Math.hypot(...star[1].position.map((part, k) => part - moment.position[k] - offsets[k])),
    ];
  };
  const [right, wrong] = [lookbackTime, 0].map((lookbackTime) => misses({ host: host.terms, lookbackTime }));
  expect(right[0]).toBeLessThan(0.02);
  expect(right[1]).toBeLessThan(0.1);
  for (const k of [0, 1]) expect(wrong[k]).toBeGreaterThan(5 * right[k]);
});

test("resolved stars keep their size in flight, though their orbits are far quicker than the step", () => {
  const options = dwarf(CLASSICAL);
  const satellite = new t.Satellite({ ...options, particles: 10_000 });
  const run = new ExploredSatellite(satellite, {});
  const { weights } = satellite.component(options.resolve);
  const stellar = run.mass().map((mass, i) => mass * weights[i]);
  const halfMassRadius = (offsets) => {
    const radii = distances(offsets);
    let rest = stellar.reduce((a, b) => a + b) / 2;
    const outwards = [...radii.keys()].sort((i, j) => radii[i] - radii[j]);
    return radii[outwards.find((i) => (rest -= stellar[i]) < 0)];
  };
  const centres = [0, 1].map((time) => ({ time, position: [0, 0, 0], velocity: [0, 0, 0] }));
  const offsets = run.offsets(0);
  const flight = new Flight({
    surroundings: run,
    track: trackThrough(run, centres),
    mass: run.mass(),
    moment: { ...centres[0], next: 1 },
    offsets,
  });
  for (const time of [0.1, 0.25, 0.5, 0.75, 1]) {
    const growth = halfMassRadius(flight.at(time).offsets) / halfMassRadius(offsets);
    expect(Math.abs(growth - 1), `at ${time} Gyr`).toBeLessThan(0.1);
  }
});
