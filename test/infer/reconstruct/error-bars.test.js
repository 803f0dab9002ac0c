import { existsSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { messageIn } from "../../../dist/base/advice.js";
import { AS_FLAGS } from "../../../dist/cli/flags.js";
import { checkErrorBars } from "../../../dist/infer/reconstruct/error-bars.js";
import { scratch } from "../../support/tools.js";
import { allowAnyUnits } from "../../support/warnings.js";

const radius = [0.1, 0.3, 0.6];
const density = (error, values = [900, 400, 50]) => ({ density: table({ radius, density: values, error }) });
const dispersion = (error) => ({ dispersion: table({ radius, dispersion: [9, 10, 9], error }) });
const all = (error) => radius.map(() => error);

const fornaxWith = (changes) => t.collectWarnings(() => t.dwarf("Fornax", changes)).result;

test.for([
  [density(all(1e-200)), /errors of the density are too small/],
  [density([30, 20, 1e-200], [900, 400, 0]), /too small.*at 0.6 kpc/],
  [density(all(1e200)), /errors of the density are too large/],
  [density(all(1), [0, -1, -2]), /no surface density is above 0/],
  [density(all(0)), /error must be above 0/],
  [dispersion([1, NaN, 1]), /column "error"/],
  [dispersion([1, 1e-30, 1]), /errors of the dispersion are too small.*at 0.3 kpc/],
  [dispersion(all(1000)), /errors of the dispersion are too large.*its unit/],
  [{ dwarf: fornaxWith({ dispersionError: 50 }) }, /Give its dispersionError in the same unit/],
  [{ dwarf: fornaxWith({ halfLightRadiusError: 20 }) }, /halfLightRadiusError/],
  [{ dwarf: fornaxWith({ distanceError: 400 }) }, /distanceError/],
  [{ dwarf: fornaxWith({ pmRaError: 20 }) }, /pmRaError of Fornax.*in mas\/yr/],
  [{ dwarf: fornaxWith({ pmDecError: 2 }) }, /pmDecError/],
  [{ dwarf: fornaxWith({ radialVelocityError: 1e7 }) }, /radialVelocityError.*in km\/s/],
])("absurd error bars are refused before any run, and leave no folder: %#", async ([options, message]) => {
  const folder = join(scratch(), "past");
  // A job that began would reject with the signal's reason.
  const signal = AbortSignal.abort(new Error("The runs began."));
  await expect(
    t.reconstruct({ dwarf: "Fornax", host: t.mwPotential2014(), folder, signal, ...options }),
  ).rejects.toThrow(message);
  expect(existsSync(folder)).toBe(false);
});

test("the catalogue's errors pass, as do an empty ring and a figure that a profile replaces", () => {
  for (const name of t.dwarfTable().array("name"))
    expect(() => checkErrorBars({ dwarf: t.dwarf(name) })).not.toThrow();
  allowAnyUnits();
  const dwarf = t.dwarf("Fornax", { dispersionError: 900, halfLightRadiusError: 20 });
  expect(() =>
    checkErrorBars({ dwarf, ...density([30, 20, 5], [900, 400, 0]), ...dispersion(all(1)) }),
  ).not.toThrow();
});

test("a dwarf without a dispersion gets advice for the function, and other advice for the command", async () => {
  const { name } = t
    .dwarfTable()
    .objects()
    .find(
      (row) =>
        !(row.dispersion > 0 || row.dispersionUpperLimit > 0) &&
        Number.isFinite(row.radialVelocity + row.pmRa),
    );
  const error = await t.reconstruct({ dwarf: name }).catch((thrown) => thrown);
  expect(error.message).toContain(`dwarf("${name}", { dispersion })`);
  expect(messageIn(AS_FLAGS, error)).toContain("--set dispersion=VALUE");
});
