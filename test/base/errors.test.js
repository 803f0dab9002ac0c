import { expect, test } from "vitest";
import * as tidelab from "../../src/index.js";

const { compactStars, constantAnisotropy, dwarf, hernquist, plummer, portionFromDensity, sphere } = tidelab;
const { Satellite, UnphysicalError } = tidelab;
const model = hernquist({ mass: 1e8, scaleRadius: 1 });
const paint = (portion) => new Satellite({ model, particles: 50 }).component(portion).mass;

function errorFrom(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

test.each(
  Object.entries({
    "stars that outweigh their halo": () =>
      paint(portionFromDensity({ model, profile: "exponential", mass: 1e9, size: 0.1 })),
    "a share above 1": () => paint(compactStars.with({ amplitude: 50 })),
    "radial orbits in a core": () =>
      plummer({ mass: 1e8, scaleRadius: 1, anisotropy: constantAnisotropy({ beta: 0.4 }) }),
    "an infinite mass": () => sphere({ density: (r) => 1 / (1 + r * r) }),
    "a dwarf too bright for its dispersion": () =>
      dwarf("Fornax", { dispersion: 1 }).suggest({ scaleRadius: 2 }),
  }),
)("%s is unphysical, and still a RangeError", (_, work) => {
  expect(errorFrom(work)).toBeInstanceOf(UnphysicalError);
  expect(errorFrom(work)).toBeInstanceOf(RangeError);
});

test.each(
  Object.entries({
    "a negative mass": () => hernquist({ mass: -1, scaleRadius: 1 }),
    "a portion that reads no known integral": () => paint(({ enrgy }) => enrgy),
    "a portion that returns nothing": () => paint(() => {}),
    "an unknown dwarf": () => dwarf("Scultpor"),
  }),
)("%s is bad input", (_, work) => {
  expect(errorFrom(work)).toBeInstanceOf(RangeError);
  expect(errorFrom(work)).not.toBeInstanceOf(UnphysicalError);
});
