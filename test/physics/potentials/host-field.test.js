import { expect, test } from "vitest";
import { HostField, hostField } from "../../../src/physics/potentials/host-field.js";

const sphere = (mass) => ({ kind: "hernquist", mass, scaleRadius: 10 });
/** So distant a companion takes the longest steps, and its knots fall on round times. */
const terms = (mass = 1e10) => [
  sphere(1e12),
  { kind: "companion", name: "far", terms: [sphere(mass)], position: [401, 3, 7], velocity: [-9, 51, 2] },
];

test("a built host is found by its content", () => {
  expect(hostField(terms())).toBe(hostField(terms()));
  expect(hostField(terms(2e10)).at(-1).reflex).toEqual(new HostField(terms(2e10)).at(-1).reflex);
  expect(hostField(terms(2e10)).at(-1).reflex).not.toEqual(hostField(terms()).at(-1).reflex);
});

test("a host gives the same bits whatever it was asked before, even on a knot of a path", () => {
  const used = new HostField(terms());
  for (const time of [-1, 1]) used.at(time);
  for (let knot = 0, span = 0; knot < 12; knot++, span += 0.005)
    for (const time of [span, 0 - span]) expect(used.at(time)).toEqual(new HostField(terms()).at(time));
});
