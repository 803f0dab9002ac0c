import { table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { takeWarnings } from "../../support/warnings.js";

// φ1 and φ2 of the point at 150°, +20°: by gala 1.11.0, and for the last three by the published matrices.
test.each([
  ["Sagittarius", 138.0454, 7.6043],
  ["GD-1", -52.2953, -10.3925],
  ["Palomar 5", 72.9178, -52.6347],
  ["Orphan", 88.9268, 6.1325],
  ["Jhelum", -149.4762, 25.7571],
  ["Ophiuchus", 94.9737, -31.9868],
  ["Tucana III", -149.5829, -34.5706],
  ["ATLAS", -140.1216, 24.1405],
  ["Phoenix", -170.1169, -51.2856],
])("%s has its published frame", (name, phi1, phi2) => {
  for (const frame of [name, t.streamFrame(name)])
    expect(t.streamCoordinates(table({ ra: [150], dec: [20] }), { frame }).object()).toMatchObject({
      phi1: expect.closeTo(phi1, 3),
      phi2: expect.closeTo(phi2, 3),
    });
});

test("an unknown stream is refused with the likely name", () => {
  expect(() => t.streamFrame("GD1")).toThrow(/no frame is known for "GD1".*GD-1/);
});

test("the chart has proper motions, and observed points on every panel but a placeholder's", () => {
  const names = [
    "phi2",
    "width",
    "pmPhi1",
    "pmPhi2",
    "radialVelocity",
    "dispersion",
    "distance",
    "surfaceBrightness",
  ];
  const columns = (values) => ({
    phi1: [0, 1, 2, 3, 4],
    ...Object.fromEntries(names.map((name) => [name, values])),
  });
  const model = table(columns([1, 2, 3, 4, 5])),
    observed = table({ ...columns([2, 3, 4, 5, 9]), widthError: [1, 1, 1, 1, 1] });
  const marks = (spec, type) =>
    spec.mark?.type === type && spec.data
      ? [spec.data.values]
      : Object.values(spec).flatMap((part) => (typeof part === "object" && part ? marks(part, type) : []));
  const chart = t.streamTrackChart(model, { observed });
  expect(marks(chart, "circle").map((rows) => rows.at(-1).y)).toEqual(names.map(() => 9));
  expect(marks(chart, "rule").flat().at(-1)).toMatchObject({ low: 8, high: 10 });
  const filled = observed.assign({ radialVelocity: [999, 999, 999, 999, 999] });
  expect(marks(t.streamTrackChart(model, { observed: filled }), "circle")).toHaveLength(7);
  expect(takeWarnings()).toEqual([expect.stringMatching(/radial velocity is 999 .* in 5 of 5 rows/)]);
});
