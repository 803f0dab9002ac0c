import { table } from "arquero";
import fc from "fast-check";
import { expect, test } from "vitest";
import { G, selfGravity } from "../../../src/index.js";
import { directField, expectClose, fieldErrors, smallSatellite } from "../../support/physics.js";
import { shapeRows, SHAPES, tableOfRows } from "../../support/shapes.js";

const softening = 0.02;
const errorsOf = async (particles, options) =>
  fieldErrors(particles, await selfGravity(particles, { softening, ...options }), softening);

test("on the reference satellite the errors are within falcON's", async () => {
  const { median, worst, potential } = await errorsOf(smallSatellite({ particles: 100_000 }).snapshot(0));
  expect(median).toBeLessThan(0.0029);
  expect(worst).toBeLessThan(0.023);
  expect(potential).toBeLessThan(0.005);
});

// falcON's own errors on the thin disc are 1.4% and 6.7%, since the pulls of the two sides nearly cancel.
test.each(SHAPES)("so they are on: %s", async (shape) => {
  const { median, worst } = await errorsOf(tableOfRows(shapeRows(shape, 30_000)));
  expect(median).toBeLessThan(shape === "thin disc" ? 0.014 : 0.003);
  expect(worst).toBeLessThan(shape === "thin disc" ? 0.067 : 0.023);
});

test("accuracy is a dial that bounds the median error", async () => {
  const particles = smallSatellite({ particles: 20_000 }).snapshot(0);
  let coarser = Infinity;
  for (const accuracy of [1e-2, 1e-3, 1e-4, 1e-5]) {
    const { median } = await errorsOf(particles, { accuracy });
    expect(median).toBeLessThan(Math.min(accuracy, coarser / 5));
    coarser = median;
  }
});

test("two particles obey Plummer's law", async () => {
  const field = await selfGravity(
    tableOfRows([
      [0, 0, 0, 2e6],
      [3, 0, 0, 5e6],
    ]),
    { softening: 4 },
  );
  expectClose(field.array("ax"), [(G * 5e6 * 3) / 125, (-G * 2e6 * 3) / 125], 1e-6);
  expectClose(field.array("potential"), [(-G * 5e6) / 5, (-G * 2e6) / 5], 1e-6);
});

test("one particle feels nothing", async () => {
  expect((await selfGravity(tableOfRows([[1, 2, 3, 4]]), { softening })).objects()).toEqual([
    { ax: 0, ay: 0, az: 0, potential: 0 },
  ]);
});

test("coincident particles pull on each other with no force", async () => {
  const field = await selfGravity(tableOfRows(Array(5000).fill([10, 20, 30, 1])), { softening });
  expect(Math.hypot(...field.array("ax"))).toBeLessThan(1e-9);
  expectClose(field.array("potential"), Array(5000).fill((-G * 4999) / softening), 1e-4);
});

test.each([1e3, 1e6])("a particle %d kpc away harms nothing", async (distance) => {
  const particles = tableOfRows([[distance, 0, 0, 100], ...shapeRows("Plummer sphere", 5000)]);
  const field = await selfGravity(particles, { softening });
  expectClose(field.get("ax", 0), directField(particles.data(), 0, softening).ax, 1e-4);
  expect(fieldErrors(particles, field, softening).median).toBeLessThan(0.003);
});

test("any small set, with repeats and massless particles, matches direct summation", async () => {
  const coordinate = fc.oneof(
    fc.integer({ min: -2, max: 2 }),
    fc.double({ min: -1e3, max: 1e3, noNaN: true }),
  );
  const rows = fc.array(fc.tuple(coordinate, coordinate, coordinate, fc.nat(1000)), {
    minLength: 150,
    maxLength: 150,
  });
  const property = async (list) => {
    const particles = tableOfRows(list);
    const field = await selfGravity(particles, { softening: 0.1, accuracy: 1e-5 });
    expectClose(
      field.array("potential"),
      list.map((_, i) => directField(particles.data(), i, 0.1).potential),
      1e-3,
    );
  };
  await fc.assert(fc.asyncProperty(rows, property), { seed: 1, numRuns: 40 });
});

test("the rows of a filtered, sorted table keep its order", async () => {
  const particles = tableOfRows([
    [5, 0, 0, 1],
    [9, 9, 9, 0],
    [1, 0, 0, 1],
  ])
    .filter((row) => row.mass > 0)
    .orderby("x");
  expect(Array.from((await selfGravity(particles, { softening })).array("ax"), Math.sign)).toEqual([1, -1]);
});

test.each([
  [tableOfRows([[0, 0, 0, -1]]), /mass in row 0 .* is -1/],
  [tableOfRows([[0, NaN, 0, 1]]), /y in row 0 .* is NaN/],
  [table({ x: [1], y: [1], z: [1] }), /no column mass/],
])("a bad table is refused (%#)", async (particles, message) => {
  await expect(selfGravity(particles, { softening })).rejects.toThrow(message);
});
