import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { allowUnresolved, takeWarnings } from "../support/warnings.js";

const host = t.mwPotential2014();

beforeEach(allowUnresolved);

describe("a dissolved cluster on a circular orbit", () => {
  const run = (radius, until, snapshots) =>
    new t.Satellite({
      model: t.plummer({ mass: 3e7, scaleRadius: 1, truncationRadius: 2.5 }),
      host,
      position: [radius, 0, 0],
      velocity: [0, Math.sqrt(-radius * host.acceleration([radius, 0, 0])[0]), 0],
      particles: 600,
    }).evolve({ until, snapshotEvery: until / snapshots, threads: 1 });
  let outer, coarse, inner;
  beforeAll(async () => {
    [outer, coarse, inner] = [await run(14, 3, 10), await run(14, 3, 1), await run(5, 0.5, 10)];
    takeWarnings();
  });
  const options = (satellite) => ({ time: "last", frame: satellite.centre({ time: "last" }) });

  test("its wraps are counted: the less angular momentum, the further ahead", () => {
    const rows = t.streamCoordinates(outer.total, options(outer)).objects();
    const spins = outer
      .snapshot({ time: "last" })
      .objects()
      .map(({ x, y, vx, vy }) => x * vy - y * vx);
    const [behind, level, ahead] = [-1, 0, 1].map((wrap) => spins.filter((_, i) => rows[i].wrap === wrap));
    expect(Math.min(behind.length, ahead.length)).toBeGreaterThan(20);
    const median = level.toSorted((a, b) => a - b)[level.length >> 1];
    expect(Math.min(...behind)).toBeGreaterThan(median);
    expect(Math.max(...ahead)).toBeLessThan(median);
    const phi1 = t.streamTrack(outer.total, options(outer)).array("phi1");
    takeWarnings();
    expect(phi1.at(-1) - phi1[0]).toBeGreaterThan(400);
  });

  test("too few snapshots, and a stream that folds on the sky, are flagged", async () => {
    expect(t.streamTrack(coarse.total, options(coarse)).array("overlap").every(Number.isNaN)).toBe(true);
    expect(takeWarnings()).toContainEqual(expect.stringMatching(/smaller snapshotEvery/));
    const folded = t.streamTrack(inner.total, options(inner));
    expect(takeWarnings()).toContainEqual(expect.stringMatching(/folds back over itself/));
    expect(await t.chartToSvg(t.streamTrackChart(folded))).toContain("overlaps itself");
  });

  test("its map has no remnant, and the default frame draws a warning", () => {
    expect(t.streamMap(outer.total, { time: "last", pixels: 30 }).remnant).toBeUndefined();
    expect(takeWarnings()).toEqual([expect.stringMatching(/nothing is bound at 3 Gyr/)]);
  });
});
