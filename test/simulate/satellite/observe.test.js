import { Matrix, solve } from "ml-matrix";
import { beforeAll, describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { summaryOf } from "../../../dist/show/display/summaries.js";

const DEGREE = Math.PI / 180;
const sun = { distance: 9, velocity: [40, 180, -30] };
const sky = { ra: 200, dec: 50, distance: 60, pmRa: 0.3, pmDec: -0.4, radialVelocity: 80 };
const start = { ...t.fromSky(sky, sun), sun };

/** The result, and the codes of its warnings. */
function observed(component, options) {
  const { result, warnings } = t.collectWarnings(() => t.observe(component, options));
  return { ...result, codes: warnings.map(({ code }) => code) };
}

function expectWithinErrors(seen, truth) {
  for (const [name, value] of Object.entries(truth))
    expect(Math.abs(seen[name] - value), name).toBeLessThan(3 * seen[`${name}Error`]);
}

describe("a Plummer sphere", () => {
  const [mass, scaleRadius] = [1e7, 0.3];
  let sphere;
  beforeAll(() => {
    const model = t.plummer({ mass, scaleRadius });
    sphere = new t.Satellite({ model, host: t.johnston95(), ...start, particles: 20_000 });
  });

  test("has its known dispersion, and the gradient of perspective", () => {
    const seen = t.observe(sphere.total, { aperture: 0.6, clip: false });
    // σ²(R) = 3πGM / (64 √(a² + R²)), averaged over the stars inside the aperture.
    const edge = 1 + ((0.6 * DEGREE * sky.distance) / scaleRadius) ** 2;
    const central = (3 * Math.PI * 4.30092e-6 * mass) / (64 * scaleRadius);
    expectWithinErrors(seen, {
      dispersion: Math.sqrt((central * (2 / 3) * (1 - edge ** -1.5)) / (1 - 1 / edge)),
      radialVelocity: 80,
      velocityGradient: 4.74047 * 0.5 * sky.distance * DEGREE,
      velocityGradientAngle: Math.atan2(sky.pmRa, sky.pmDec) / DEGREE,
      ellipticity: 0,
    });
    expect(seen.velocityGradientError).toBeLessThan(0.25);
    expect(seen.distance).toBeCloseTo(sky.distance, 1);
  });

  test("is measured inside three half-light radii by default", () => {
    const seen = t.observe(sphere.total);
    expect((seen.aperture * DEGREE * seen.distance) / seen.halfLightRadius).toBeCloseTo(3, 1);
    expect(seen.halfLightRadius / scaleRadius).toBeGreaterThan(0.88);
    expect(seen.halfLightRadius / scaleRadius).toBeLessThan(1);
    const again = t.observe(sphere.total, { aperture: seen.aperture });
    expect(again.halfLightRadius).toBeCloseTo(seen.halfLightRadius, 3);
    expect(summaryOf(seen).words.text).toMatch(/Stars within 0\.\d+°.*Dispersion +[\d.]+ ± [\d.]+ km\/s/s);
  });

  test("draws a warning where the field cannot tell", () => {
    expect(observed(sphere.total, { aperture: 0.01 }).codes).toEqual(["fewParticles"]);
    const empty = observed(sphere.total, { aperture: 1e-5 });
    expect(empty).toMatchObject({ halfLightRadius: NaN, dispersion: NaN, codes: ["fewParticles"] });
    expect(observed(sphere.total, { aperture: 0.15 }).codes).toEqual(["poorFit"]);
    expect(observed(sphere.total, { tails: { from: 0.5, to: 2 } }).codes).toEqual(["doubtfulTails"]);
  });

  test.each([
    [{ aperture: 0 }, "aperture must be a number of degrees"],
    [{ clip: 1 }, "from 2 up, or false"],
    [{ clip: true }, "from 2 up, or false"],
    [{ time: 3 }, "no snapshot at 3 Gyr"],
    [{ tails: { from: 2, to: 1 } }, "from must be less than to"],
    [{ tails: { from: 1 } }, /to must be.*missing/],
    [{ tails: { from: 1, to: 2, side: "left" } }, '"leading"'],
    [{ tails: { from: 1, to: 2 }, aperture: 1 }, "either aperture or tails"],
  ])("%j is refused", (options, message) => expect(() => t.observe(sphere.total, options)).toThrow(message));

  test("must be given as a component", () => expect(() => t.observe(sphere)).toThrow("takes a component"));
});

describe("a stripped satellite", () => {
  let satellite, stars, listed, heading;
  beforeAll(async () => {
    const host = t.johnston95(),
      model = t.hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 });
    satellite = new t.Satellite({ model, host, ...start, particles: 3000 });
    await satellite.evolve({ until: 2, snapshotEvery: 2, gravity: "expansion", threads: 1 });
    stars = satellite.component(t.extendedStars);
    // Each particle by hand: its angle and bearing from the centre, by spherical trigonometry.
    const centre = satellite.centre({ time: "last" });
    const place = (position, velocity) => t.toSky({ position, velocity }, sun),
      middle = place(centre.position, centre.velocity);
    const offsets = ({ ra, dec }) => {
      const [a, d, d0] = [ra - middle.ra, dec, middle.dec].map((angle) => angle * DEGREE);
      const east = Math.cos(d) * Math.sin(a),
        north = Math.cos(d0) * Math.sin(d) - Math.sin(d0) * Math.cos(d) * Math.cos(a);
      const angle = Math.acos(Math.sin(d0) * Math.sin(d) + Math.cos(d0) * Math.cos(d) * Math.cos(a)) / DEGREE;
      const scale = angle / Math.hypot(east, north);
      return { angle, east: scale * east, north: scale * north };
    };
    const soon = centre.position.map((part, k) => part + 1e-3 * centre.velocity[k]);
    heading = offsets(place(soon, centre.velocity));
    listed = satellite
      .snapshot({ time: "last" })
      .objects()
      .map(({ x, y, z, vx, vy, vz, mass }, i) => {
        const star = place([x, y, z], [vx, vy, vz]);
        return { ...star, ...offsets(star), weight: mass * stars.weights[i] };
      });
  });

  const total = (rows, value) => rows.reduce((sum, row) => sum + row.weight * value(row), 0);
  /** Weighted least squares. */
  const regress = (rows, terms, name) =>
    solve(
      new Matrix(rows.map((row) => terms(row).map((term) => term * Math.sqrt(row.weight)))),
      Matrix.columnVector(rows.map((row) => row[name] * Math.sqrt(row.weight))),
    ).to1DArray();
  const longAxis = (rows) =>
    Math.atan2(
      total(rows, ({ east, north }) => 2 * east * north),
      total(rows, ({ east, north }) => north ** 2 - east ** 2),
    ) / 2;

  test("has the velocities and the long axis that toSky gives for its particles", () => {
    const seen = observed(stars, { aperture: 8, clip: Infinity }),
      rows = listed.filter(({ angle }) => angle < 8);
    const [level, a, b] = regress(rows, ({ east, north }) => [1, east, north], "radialVelocity");
    const scatter = total(rows, (row) => (row.radialVelocity - level - a * row.east - b * row.north) ** 2);
    const unbiased = seen.effectiveParticles / (seen.effectiveParticles - 3);
    expect(seen.dispersion ** 2).toBeCloseTo((unbiased * scatter) / total(rows, () => 1), 5);
    expect(seen.velocityGradient).toBeCloseTo(Math.hypot(a, b), 5);
    expect(Math.abs(Math.sin(seen.positionAngle * DEGREE - longAxis(rows)))).toBeLessThan(0.3);
  });

  test.each(["both", "leading", "trailing"])("has the tails that toSky gives (%s)", (side) => {
    const seen = observed(stars, { tails: { from: 4, to: 20, side }, clip: false });
    const ahead = ({ east, north }) => east * heading.east + north * heading.north > 0;
    const inside = listed.filter(({ angle }) => angle < 20);
    const rows = inside.filter(
      (row) => row.angle > 4 && (side === "both" || ahead(row) === (side === "leading")),
    );
    let axis = longAxis(rows);
    if (!ahead({ east: Math.sin(axis), north: Math.cos(axis) })) axis += Math.PI;
    const terms = ({ east, north }) => [1, east * Math.sin(axis) + north * Math.cos(axis)];
    expect(seen.positionAngle).toBeCloseTo((axis / DEGREE + 360) % 360, 4);
    expect(seen.velocityGradient).toBeCloseTo(regress(rows, terms, "radialVelocity")[1], 5);
    expect(seen.distanceGradient).toBeCloseTo(regress(rows, terms, "distance")[1], 5);
    expect(seen.share).toBeCloseTo(total(rows, () => 1) / total(inside, () => 1), 8);
    expect(seen.codes).not.toContain("doubtfulTails");
    expect(summaryOf(seen).words.text).toMatch(/from 4° to 20°.*Distance gradient/s);
  });

  test.each([undefined, { tails: { from: 4, to: 20 } }])(
    "is the same through the response (%j)",
    (options) => {
      const { codes, tails, ...direct } = observed(stars, options),
        quick = observed(satellite.response().component(t.extendedStars), options);
      expect(quick).toMatchObject({ codes, ...(tails && { tails }) });
      for (const [name, value] of Object.entries(direct))
        expect(Math.abs(quick[name] / value - 1), name).toBeLessThan(0.005);
    },
  );

  test("says when its stars are too small for the run", () => {
    const tiny = satellite.component(
      t.portionFromDensity({ model: satellite.model, profile: "exponential", mass: 1e3, size: 0.05 }),
    );
    expect(observed(tiny).codes).toContain("unresolved");
  });
});
