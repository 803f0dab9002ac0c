// From particles to pixels: the projection, the smoothing and the colours.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { LINE_OF_SIGHT } from "../../../dist/measure/projection.js";
import { anglesOf, Projector, SUN } from "../../../dist/show/view/camera.js";
import { overlayOf } from "../../../dist/show/view/overlay.js";
import { Renderer } from "../../../dist/show/view/renderer.js";
import { Smoother } from "../../../dist/show/view/smoothing.js";
import { RADIANS_PER_DEGREE } from "../../../src/base/units.js";

const NAMES = ["x", "y", "z", "vx", "vy", "vz"];
const AT_REST = { position: [0, 0, 0], velocity: [0, 0, 0] };
const sum = (values) => values.reduce((a, b) => a + b, 0);
const hundredths = (most) => fc.integer({ min: -100 * most, max: 100 * most }).map((i) => i / 100);
const vector = (most) => fc.tuple(hundredths(most), hundredths(most), hundredths(most));
const plus = (a, b, times = 1) => a.map((part, k) => part + times * b[k]);

/** An even sequence on [0, 1) for each irrational `root`. */
const even = (i, root) => ((i + 0.5) * root) % 1;

function recession(projector, offset, velocity) {
  const speeds = new Float32Array(1);
  projector.recession(
    [...offset, ...velocity].map((part) => [part]),
    speeds,
  );
  return speeds[0];
}

describe("smoothing", () => {
  const [width, height, count, scale] = [500, 400, 40_000, 12];
  // A Plummer sphere, whose projected mass within R is R² / (R² + a²).
  const radii = Array.from({ length: count }, (_, i) => scale / Math.sqrt(count / (i + 0.5) - 1));
  const angle = (i) => 2 * Math.PI * even(i * i, Math.SQRT2);
  const places = {
    across: Float32Array.from(radii, (radius, i) => width / 2 + radius * Math.cos(angle(i))),
    down: Float32Array.from(radii, (radius, i) => height / 2 + radius * Math.sin(angle(i))),
  };

  function smooth(weights) {
    const smoother = new Smoother(width, height);
    smoother.plan(places, weights, 16);
    const values = smoother.spread(weights);
    return Array.from({ length: width * height }, (_, at) => {
      const [column, row] = [at % width, Math.floor(at / width)];
      const radius = Math.hypot(column + 0.5 - width / 2, row + 0.5 - height / 2);
      return { radius, value: values[smoother.origin + smoother.stride * row + column] };
    });
  }

  test("keeps the weight, however unequal", () => {
    const weights = Float32Array.from(radii, (radius, i) => (radius < 100 ? 1e4 ** even(i, Math.E) : 0));
    const values = smooth(weights).map(({ value }) => value);
    expect(sum(values) / sum(weights)).toBeCloseTo(1, 5);
    expect(values.every((value) => value >= 0)).toBe(true);
  });

  test("gives a Plummer sphere's surface density, with little noise, over four decades", () => {
    const pixels = smooth(new Float32Array(count).fill(1 / count));
    const exact = (radius) => 1 / (Math.PI * scale ** 2 * (1 + (radius / scale) ** 2) ** 2);
    const edges = [0, 4, 8, 16, 32, 64, 128];
    for (const [k, outer] of edges.slice(1).entries()) {
      const ring = pixels.filter(({ radius }) => radius >= edges[k] && radius < outer);
      const errors = ring.map(({ radius, value }) => Math.log10(value / exact(radius)));
      expect(Math.abs(sum(errors) / ring.length), `bias within ${outer}`).toBeLessThan(0.08);
      expect(Math.sqrt(sum(errors.map((error) => error ** 2)) / ring.length)).toBeLessThan(0.15);
    }
  });
});

describe("the projector", () => {
  test("agrees with the library's lines of sight, and is never a mirror image", () => {
    const slanted = vector(1).filter(([x, y]) => Math.hypot(x, y) > 0.1);
    fc.assert(
      fc.property(slanted, vector(5), vector(5), (away, offset, velocity) => {
        const camera = { frame: "dwarf", width: 20, ...anglesOf(away.map((part) => -part)) };
        const projector = new Projector(camera, [0, 0, 0], 200, 100);
        const [[across, down]] = projector.places([offset]);
        const particle = Object.fromEntries([...offset, ...velocity].map((part, k) => [NAMES[k], [part]]));
        const projection = LINE_OF_SIGHT.parse(away);
        const exact = projection.project(particle, AT_REST);
        // The library mirrors its horizontal axis where that makes it positive. A real viewer has away × z on the right.
        const sign = Math.sign(projection.heading({ velocity: [away[1], -away[0], 0] })[0]);
        expect([(across - 100) / 10, (50 - down) / 10, recession(projector, offset, velocity)]).toEqual(
          [sign * exact.horizontal[0], exact.vertical[0], exact.velocity[0]].map((x) => expect.closeTo(x, 4)),
        );
      }),
      { seed: 1 },
    );
  });

  test("shows x to the right and y upwards from above the disc, about the host or the dwarf", () => {
    const place = (frame) =>
      new Projector({ frame, width: 200, azimuth: -90, elevation: 90 }, [30, 0, 0], 200, 100).places([
        [40, 20, 5],
      ])[0];
    expect([place("host"), place("dwarf")]).toEqual([
      [140, 30],
      [110, 30],
    ]);
  });

  const SKY = { frame: "sky", width: 100, azimuth: 0, elevation: 0 };
  const distant = vector(100).filter(([x, y]) => Math.hypot(x - SUN[0], y) > 20);

  test("on the sky, agrees with toSky in angles, in handedness and in velocity", () => {
    const sky = (position, velocity = [0, 0, 0]) => t.toSky({ position, velocity });
    expect(sky(plus(SUN, [0, 0, 1])).distance).toBeCloseTo(1, 3);
    fc.assert(
      fc.property(distant, vector(9), vector(50), (centre, offset, velocity) => {
        const projector = new Projector(SKY, centre, 100, 100);
        const seen = (position) => projector.places([position])[0].map((part) => part - 50);
        const point = plus(centre, offset);
        const [a, b] = [sky(centre), sky(point)];
        const [sin, cos] = [Math.sin, Math.cos].map((f) => (degrees) => f(degrees * RADIANS_PER_DEGREE));
        const cosine = sin(a.dec) * sin(b.dec) + cos(a.dec) * cos(b.dec) * cos(a.ra - b.ra);
        // Lambert's radius is the chord.
        expect(Math.hypot(...seen(point))).toBeCloseTo(
          Math.sqrt(Math.abs(2 - 2 * cosine)) / RADIANS_PER_DEGREE,
          2,
        );
        expect(recession(projector, offset, velocity)).toBeCloseTo(
          sky(point, velocity).radialVelocity - b.radialVelocity,
          2,
        );
        // With north turned upwards, east is to the left.
        const east = seen(t.fromSky({ ...a, ra: (a.ra + 1) % 360 }).position);
        const north = seen(t.fromSky({ ...a, dec: (a.dec + 90) / 2 }).position);
        expect(east[0] * north[1] - east[1] * north[0]).toBeGreaterThan(0);
      }),
      { seed: 2 },
    );
  });

  test("on the sky, keeps areas, however far from the middle", () => {
    const projector = new Projector(SKY, [20, 50, 40], 100, 100);
    fc.assert(
      fc.property(hundredths(170), hundredths(60), (longitude, latitude) => {
        const corner = (l, b) => {
          const [around, above] = [(longitude + l) * RADIANS_PER_DEGREE, (latitude + b) * RADIANS_PER_DEGREE];
          const flat = Math.cos(above);
          return plus(SUN, [flat * Math.cos(around), flat * Math.sin(around), Math.sin(above)], 70);
        };
        const [p, q, r, s] = projector.places([
          corner(-0.1, 0),
          corner(0.1, 0),
          corner(0, -0.1),
          corner(0, 0.1),
        ]);
        // The point opposite the middle is stretched into a circle.
        fc.pre(Math.hypot(p[0] - 50, p[1] - 50) < 112);
        const area = Math.abs((q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0]));
        expect(area / (0.04 * Math.cos(latitude * RADIANS_PER_DEGREE))).toBeCloseTo(1, 2);
      }),
      { seed: 3 },
    );
  });
});

describe("the colour bar", () => {
  const [width, height, side] = [480, 270, 200];
  const count = side ** 2,
    distance = 100;

  /** An even square sheet, 1 kpc wide, that faces the Sun and recedes from it at 8 km/s. */
  function drawSheet(camera, mass) {
    const offsets = new Float32Array(6 * count).fill(8, 3 * count, 4 * count);
    for (let i = 0; i < count; i++) {
      offsets[count + i] = (i % side) / side - 0.5;
      offsets[2 * count + i] = Math.floor(i / side) / side - 0.5;
    }
    const contents = {
      surroundings: { host: [], size: 1, homes: {}, particles: count },
      track: new Float32Array(),
      mass: new Float32Array(count).fill(mass / count),
      moment: { time: 0, ...AT_REST, position: plus(SUN, [distance, 0, 0]) },
      offsets,
      lighting: {
        colours: { stars: "#d55e00" },
        starColour: "#d55e00",
        darkMatterColour: "#0072b2",
        brightestStars: 1e7,
        brightestDarkMatter: 1e9,
      },
      shares: Float32Array.of(0.5),
      rows: new Uint16Array(count),
      camera: { elevation: 0, ...camera },
    };
    const renderer = new Renderer(width, height);
    const svg = overlayOf(contents, renderer.draw(contents), [width, height], "view");
    const at = 4 * (width * (height / 2) + width / 2);
    return { svg, pixel: [...renderer.pixels.subarray(at, at + 3)] };
  }

  function expectColourOfTick({ svg, pixel }, tick) {
    const [left, length] = /<rect x="([\d.]+)"[^>]* width="([\d.]+)"/.exec(svg).slice(1).map(Number);
    const x = Number(new RegExp(`<text x="([\\d.]+)"[^>]*>\\+?${tick}<`).exec(svg)[1]);
    const stops = [...svg.matchAll(/stop-color="rgb\((.*?)\)"/g)].map(([, parts]) =>
      parts.split(",").map(Number),
    );
    const place = ((x - left) / length) * (stops.length - 1);
    const [before, after] = stops.slice(Math.floor(place));
    const colour = plus(before, plus(after, before, -1), place % 1);
    for (const k of [0, 1, 2])
      expect(Math.abs(pixel[k] - colour[k]), `${pixel} against ${colour}`).toBeLessThan(7);
  }

  const NEAR = { frame: "dwarf", width: 8, azimuth: 180 };
  test.each([
    ["stars", "10⁶", 1e6],
    ["stars", "10⁴", 1e4],
    ["stars", "10²", 1e2],
    ["dark matter", "10⁶", 1e6],
  ])("has the colour of %s of %s M☉/kpc² at that tick", (show, tick, density) =>
    expectColourOfTick(drawSheet({ ...NEAR, show }, 2 * density), tick),
  );

  test("counts square degrees on the sky", () => {
    const sheet = drawSheet(
      { frame: "sky", show: "stars", width: 5, azimuth: 0 },
      2e5 / (distance * RADIANS_PER_DEGREE) ** 2,
    );
    expect(sheet.svg).toContain("M☉/deg²");
    expectColourOfTick(sheet, "10⁵");
  });

  test("is red for what recedes, and blue for what approaches", () => {
    const [away, towards] = [180, 0].map((azimuth) => drawSheet({ ...NEAR, show: "velocity", azimuth }, 2e6));
    expect(
      [away.pixel[0] - away.pixel[2], towards.pixel[2] - towards.pixel[0]].map((lead) => lead > 60),
    ).toEqual([true, true]);
  });
});
