import { table } from "arquero";
import { beforeEach, describe, expect, test } from "vitest";
import * as t from "../../../src/index.js";
import { sum } from "../../../src/base/numerics/grids.js";
import { seededRandom } from "../../../src/base/numerics/random.js";
import { fitLine, fitRidge } from "../../../src/infer/streams/line-fit.js";
import { meanStreamMap } from "../../../src/infer/streams/map.js";
import { smoothOnSphere } from "../../../src/infer/streams/smoothing.js";
import { allowUnresolved, takeWarnings } from "../../support/warnings.js";

const RAD = Math.PI / 180;
const EQUATOR = { pole: { ra: 0, dec: 90 }, origin: { ra: 0, dec: 0 } };
const gaussian = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const rms = (values) => Math.sqrt(sum(values.map((value) => value ** 2)) / values.length);

const host = t.mwPotential2014();
const [MASS, SIZE] = [1e6, 0.1];
const sky = { ra: 40, dec: -30, distance: 80, pmRa: 0.3, pmDec: -0.2, radialVelocity: 100 };
const today = t.fromSky(sky);
const model = t.plummer({ mass: MASS, scaleRadius: SIZE });
const dwarf = new t.Satellite({ model, host, ...today, particles: 10_000 }).total;

beforeEach(allowUnresolved);

describe("coordinates", () => {
  test("about the celestial pole they are ra and dec, and about the other pole their opposites", () => {
    const stars = table({ RA: [10, 350], dec: [20, -70], pmra: [1, null], pm_dec: [2, 3] });
    const [north, other] = t.streamCoordinates(stars, { frame: EQUATOR }).objects();
    const [south] = t
      .streamCoordinates(stars, { frame: { ...EQUATOR, pole: { ra: 0, dec: -90 } } })
      .objects();
    for (const [name, value] of Object.entries({ phi1: 10, phi2: 20, pmPhi1: 1, pmPhi2: 2 })) {
      expect(north[name]).toBeCloseTo(value, 10);
      expect(south[name]).toBeCloseTo(-value, 10);
    }
    expect(other).toMatchObject({ RA: 350, phi1: expect.closeTo(-10, 10), pmPhi1: NaN });
  });

  test("a point is at the origin of its own frame, and moves towards +φ1 as seen from a Sun at rest", () => {
    const later = { ...today, position: today.position.map((x, k) => x + 0.01 * today.velocity[k]) };
    const [now, then] = [today, later].map((point) => t.toSky(point));
    const stars = table({ ra: [now.ra, then.ra], dec: [now.dec, then.dec] });
    const [first, second] = t.streamCoordinates(stars, { frame: t.streamFrame(today) }).objects();
    for (const angle of [first.phi1, first.phi2, second.phi2]) expect(angle).toBeCloseTo(0, 10);
    expect(second.phi1).toBeGreaterThan(0.1);
  });

  test("particles and a catalogue of them agree", () => {
    const sun = { distance: 8.3 },
      frame = t.streamFrame(dwarf, { sun });
    const particles = new Map(
      t
        .streamCoordinates(dwarf, { sun })
        .objects()
        .map((row) => [row.id, row]),
    );
    const catalogue = t.mockCatalogue(dwarf, { stars: 20, sun }).filter((row) => row.id % 2 === 0);
    for (const star of t.streamCoordinates(catalogue, { frame }).objects()) {
      for (const name of ["phi1", "phi2", "distance", "pmPhi1", "pmPhi2", "radialVelocity"])
        expect(star[name]).toBeCloseTo(particles.get(star.id)[name], 9);
    }
  });

  test("bad input is refused with the fix", () => {
    const stars = table({ ra: [1], dec: [2] }),
      frame = EQUATOR;
    expect(() => t.streamCoordinates(stars)).toThrow(/needs a frame.*streamFrame/);
    expect(() => t.streamCoordinates(stars.select("ra"), { frame })).toThrow(/needs a column "dec"/);
    expect(() => t.streamTrack(table({ ra: ["01:02"], dec: [2] }), { frame })).toThrow(/row 1,.* "01:02"/);
    expect(() => t.streamTrack(table({ ra: [1], dec: [95] }), { frame })).toThrow(/±90°, but is 95/);
    expect(() => t.streamCoordinates(t.streamCoordinates(stars, { frame }), { frame })).toThrow(
      /already has phi1/,
    );
    expect(() => t.streamMap(dwarf, { frame: sky })).toThrow(/as fromSky gives/);
    expect(() => t.streamMap(dwarf, { frame: { pole: sky, origin: sky } })).toThrow(/origin is at a pole/);
    expect(() => t.streamMap(dwarf, { phi1: [0, 1], phi2: [-90, 90], pixels: 50 })).toThrow(/9000 rows/);
    expect(() => t.streamMap(stars)).toThrow(/takes a component/);
    expect(() => t.streamTrack(dwarf, { edges: [2, 1] })).toThrow(/rising angles/);
    expect(() => t.streamMapChart(stars)).toThrow(/result of streamMap/);
  });
});

describe("the track", () => {
  test("recovers a sloping stream's width and dispersion, without its gradients", () => {
    const random = seededRandom(3),
      ra = Array.from({ length: 4000 }, () => 40 * random());
    const stars = table({
      ra,
      dec: ra.map((x) => 0.2 * x + 0.1 * gaussian(random)),
      radialVelocity: ra.map((x, i) => (i % 2 ? null : 10 * x + 2 * gaussian(random))),
    });
    const track = t.streamTrack(stars, { frame: EQUATOR, edges: [0, 10, 30, 40, 50] });
    for (const row of track.objects().slice(0, 3)) {
      const truth = {
        phi2: 0.2 * row.phi1,
        width: 0.1,
        radialVelocity: 10 * row.phi1,
        dispersion: 2,
        linearDensity: 100,
      };
      for (const [name, value] of Object.entries(truth))
        expect(Math.abs(row[name] - value), name).toBeLessThan(3.5 * row[`${name}Error`]);
      expect(row.widthError).toBeLessThan(0.003);
    }
    expect(track.object(3)).toMatchObject({ phi2: NaN, linearDensity: NaN, effectiveParticles: 0 });
    expect(t.columnUnits(track)).toMatchObject({ widthError: "deg", linearDensity: "1/deg" });
  });

  test("with unequal weights, the variance is unbiased and the errors are the scatter between draws", () => {
    const random = seededRandom(5),
      members = [...Array(120).keys()];
    const fits = Array.from({ length: 1000 }, () => {
      const weights = Float64Array.from(members, () => Math.exp(gaussian(random))),
        xs = weights.map(() => random() ** 2);
      return fitLine(
        members,
        weights,
        xs,
        0.5,
        xs.map((x) => 30 * (x - 0.5) + gaussian(random)),
      );
    });
    expect(rms(fits.map(({ scatter }) => scatter))).toBeCloseTo(1, 1.7);
    expect(rms(fits.map((fit) => fit.value / (fit.scatter * fit.valueNoise)))).toBeCloseTo(1, 0.7);
    expect(rms(fits.map((fit) => (1 - 1 / fit.scatter) / fit.scatterNoise))).toBeCloseTo(1, 0.7);
  });

  test("stray stars move neither the ridge nor its width and dispersion", () => {
    const random = seededRandom(4),
      ra = Array.from({ length: 3000 }, () => 10 * random());
    // One star in six lies in a broad band to one side, which alone would triple the width.
    const offset = (i, sigma) => sigma * (i % 6 ? gaussian(random) : 6 + 5 * gaussian(random));
    const stars = table({
      ra,
      dec: ra.map((x, i) => 0.2 * x + offset(i, 0.17)),
      radialVelocity: ra.map((x, i) => 10 * x + offset(i, 2)),
    });
    const row = t.streamTrack(stars, { frame: EQUATOR, edges: [0, 10] }).object(0);
    expect(Math.abs(row.phi2 - 1)).toBeLessThan(0.02);
    for (const ratio of [row.width / 0.17, row.dispersion / 2]) expect(Math.abs(ratio - 1)).toBeLessThan(0.1);
    expect(row.outlierShare).toBeCloseTo(0.12, 1.5);
    expect(row.linearDensity).toBeCloseTo(300, 6);
  });

  test.for([12, 100])(
    "a ridge of %i Gaussian points has their width, and errors that are its scatter",
    (count) => {
      const random = seededRandom(6),
        members = [...Array(count).keys()],
        ones = new Float64Array(count).fill(1);
      const fits = Array.from({ length: 400 }, () => {
        const xs = ones.map(() => random());
        return fitRidge(
          members,
          ones,
          xs,
          0.5,
          xs.map((x) => 30 * (x - 0.5) + gaussian(random)),
        );
      });
      expect(rms(fits.map(({ scatter }) => scatter))).toBeCloseTo(1, 1.2);
      expect(rms(fits.map((fit) => fit.value / fit.valueNoise))).toBeCloseTo(1, 0.7);
      expect(rms(fits.map((fit) => (fit.scatter - 1) / fit.scatterNoise))).toBeCloseTo(1, 0.7);
    },
  );

  test("a strip through a Plummer sphere has nearly its central brightness, in spite of its wings", () => {
    const row = t.streamTrack(dwarf, { edges: [-0.01, 0.01], includeBound: true }).object(0);
    takeWarnings();
    // The core is no Gaussian, and comes out 0.2 mag too faint. With the wings in the width, that would be 0.5 mag.
    const exact = 26.402 - 2.5 * Math.log10(MASS / 2 / (Math.PI * (1000 * SIZE) ** 2));
    expect(Math.abs(row.surfaceBrightness - exact)).toBeLessThan(0.25);
  });

  test("leaves the remnant out, and says so if that is everything", () => {
    const edges = [-0.1, 0.1];
    const [without, within] = [false, true].map((includeBound) =>
      t.streamTrack(dwarf, { edges, includeBound }).object(0),
    );
    takeWarnings();
    // A strip of half-width x holds x / √(x² + a²) of a Plummer sphere.
    const x = 0.1 * RAD * sky.distance;
    expect((within.linearDensity * 0.2) / MASS).toBeCloseTo(x / Math.hypot(x, SIZE), 1.7);
    expect(without.effectiveParticles).toBeLessThan(5);
    expect(without.boundShare).toBeCloseTo(1, 2);
  });
});

describe("the map", () => {
  const field = { phi1: [-0.3, 0.3], phi2: [-0.3, 0.3], pixels: 61 };

  test("a Plummer sphere has its closed-form brightness: 26.40 − 2.5 log Σ, for Σ in L☉/pc²", () => {
    const map = t.streamMap(dwarf, { ...field, frame: today, massToLight: 3 });
    // In rings out to twice the scale radius, since one pixel is noisy.
    const [found, exact] = [0, 1].map(() => [0, 0, 0, 0]);
    for (const [at, magnitudes] of map.surfaceBrightness.entries()) {
      const pixels = Math.hypot((at % 61) - 30, Math.floor(at / 61) - 30),
        radius = ((pixels * 0.6) / 61) * RAD * sky.distance;
      if (pixels >= 16) continue;
      found[pixels >> 2] += 10 ** (0.4 * (26.402 - magnitudes));
      exact[pixels >> 2] += MASS / 3 / (Math.PI * (1000 * SIZE) ** 2) / (1 + (radius / SIZE) ** 2) ** 2;
    }
    for (const [ring, light] of found.entries()) expect(light / exact[ring]).toBeCloseTo(1, 1);
    expect(map.remnant.heading).toBeCloseTo(0, 0);
  });

  test("an even sky is even up to the poles and across ±180°, keeps its light, and has the noise that it states", () => {
    const random = seededRandom(2),
      draw = (of) => Float64Array.from({ length: 20_000 }, of);
    const points = {
      phi1: draw(() => 360 * random() - 180),
      phi2: draw(() => Math.asin(2 * random() - 1) / RAD),
      flux: draw(() => random() ** 2),
    };
    const { intensity, variance } = smoothOnSphere(points, {
      phi1: [-180, 180],
      phi2: [-90, 90],
      columns: 90,
      rows: 45,
    });
    const area = (at) => (4 * 2 * Math.sin(2 * RAD) * Math.cos((4 * Math.floor(at / 90) - 88) * RAD)) / RAD;
    // Not to round-off: near a pole, a point's two images across ±180° may get different kernels.
    expect(sum(intensity.map((each, at) => each * area(at))) / sum(points.flux)).toBeCloseTo(1, 4);
    const pulls = intensity.map((each, at) => (each - sum(points.flux) / 41_253) / Math.sqrt(variance[at]));
    expect(rms(pulls)).toBeCloseTo(1, 0.5);
    const [caps, seam] = [(at) => Math.abs(Math.floor(at / 90) - 22) > 19, (at) => [0, 89].includes(at % 90)];
    for (const isIn of [caps, seam]) {
      const part = intensity.filter((_, at) => isIn(at));
      expect(sum(part) / part.length / (sum(points.flux) / 41_253)).toBeCloseTo(1, 0.7);
    }
  });

  test("the default field closes in on a small dwarf, and the chart marks the limit", async () => {
    const map = t.streamMap(dwarf, { pixels: 40 });
    expect(map.phi1[1] - map.phi1[0]).toBeLessThan(8);
    expect(map.phi2[1]).toBeGreaterThan(0.5);
    expect(await t.chartToSvg(t.streamMapChart(map))).toContain("LSST 30.3");
    expect(await t.chartToSvg(t.streamMapChart(map, { limit: 15 }))).toContain("No pixel reaches the limit");
    expect(() => t.streamMapChart(map, { limit: "Rubin" })).toThrow(/"SDSS", "Euclid", "LSST"/);
  });

  test("maps are averaged in light", () => {
    const [one, third] = [1, 3].map((massToLight) =>
      t.streamMap(dwarf, { ...field, pixels: 9, massToLight }),
    );
    const mean = meanStreamMap([one, third], [1, 3]);
    expect(mean.surfaceBrightness[40] - one.surfaceBrightness[40]).toBeCloseTo(2.5 * Math.log10(2), 9);
    expect(mean.effectiveParticles[40] / one.effectiveParticles[40]).toBeCloseTo(2, 9);
  });

  test("a run with no host has no arrow, and says that it has no tails", () => {
    const alone = new t.Satellite({ model, particles: 300 }).total;
    expect(t.streamMap(alone, { pixels: 20 }).remnant).not.toHaveProperty("heading");
    expect(takeWarnings()).toEqual([expect.stringMatching(/no host/)]);
  });
});
