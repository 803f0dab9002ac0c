import { table } from "arquero";
import { expect, test } from "vitest";
import { TracerTarget } from "../../../dist/infer/fit/predictions/tracer-target.js";
import * as t from "../../../dist/index.js";
import { plummerShape } from "../../../dist/physics/models/stars/stellar-profiles.js";
import { logGrid } from "../../../dist/base/numerics/grids.js";
import { expectClose, values } from "../../support/physics.js";
import { takeWarnings } from "../../support/warnings.js";

const radii = logGrid(0.02, 4, 14);
const [mass, a] = [3e8, 0.8];
const plummer = t.plummer({ mass, scaleRadius: a });
const projected = (sphere, shape, size, anisotropy) =>
  new TracerTarget(sphere, 1).profilesOf({ shape, size, anisotropy, scaleRadius: sphere.scaleRadius });
const dispersions = (profiles) => Array.from(profiles.dispersion(radii.map(Math.log)).values);
const closedForm = (ofRadius) => Array.from(radii, (R) => ofRadius(R / a, 1 + (R / a) ** 2));

test("a Plummer sphere is projected as its closed forms say", () => {
  const profiles = projected(plummer, plummerShape, a);
  expectClose(
    Array.from(profiles.density(radii.map(Math.log)).values),
    closedForm((_, q) => 1 / (Math.PI * a * a * q * q)),
    1e-3,
  );
  expectClose(
    dispersions(profiles),
    closedForm((_, q) => Math.sqrt(((3 * Math.PI) / 64) * t.G * (mass / a) * q ** -0.5)),
    1e-3,
  );
});

test.for([-2, 0, 0.4])("so are stars of β = %d in the even density of a large core", (beta) => {
  // With ρ = e^(−r²/2) r^(−2β) and v_c = Ωr, σ_r = Ω. Over all rings σ² is Ω² ⟨r²⟩ / 3 = Ω² (3 − 2β) / 3.
  const core = t.plummer({ mass: 1e15, scaleRadius: 300 });
  const shape = (r) => Math.exp((-r * r) / 2) * r ** (-2 * beta);
  const profiles = projected(core, shape, 1, t.constantAnisotropy({ beta }));
  const logRadii = logGrid(1e-3, 8, 200).map(Math.log);
  const light = profiles.density(logRadii).values.map((value, i) => value * Math.exp(2 * logRadii[i]));
  const pressure = profiles
    .dispersion(logRadii)
    .values.reduce((sum, sigma, i) => sum + light[i] * sigma ** 2, 0);
  expectClose(
    pressure / light.reduce((x, y) => x + y),
    ((t.G * 1e15) / 300 ** 3) * (1 - (2 * beta) / 3),
    2e-3,
  );
});

test("and an Osipkov–Merritt Plummer sphere", () => {
  // ρσ_r² ∝ q⁻³ (1 + 3 r² / 2r_a² + a² / 2r_a²) / (1 + r²/r_a²). With r_a = a that is (3/2) q⁻³, and β = 1 − 1/q.
  const profiles = projected(plummer, plummerShape, a, t.osipkovMerritt({ radius: a }));
  const variance = (x, q) =>
    ((9 * Math.PI) / 128) * t.G * (mass / a) * q ** -0.5 * (1 - (5 * x * x) / (6 * q));
  expectClose(
    dispersions(profiles),
    closedForm((x, q) => Math.sqrt(variance(x, q))),
    1e-3,
  );
  expect(profiles.negativeShare).toBe(0);
  // The distribution function is negative below r_a = 3a/4.
  expect(
    projected(plummer, plummerShape, a, t.osipkovMerritt({ radius: 0.5 * a })).negativeShare,
  ).toBeGreaterThan(1e-3);
});

test.for([
  ["constant", "anisotropy", -0.6, t.constantAnisotropy({ beta: -0.6 })],
  ["osipkovMerritt", "anisotropyRadius", 0.7, t.osipkovMerritt({ radius: 0.7 })],
])(
  "the halo and a %s anisotropy come back from a distribution function's profiles",
  async ([kind, name, value, anisotropy]) => {
    const model = t.hernquist({ mass, scaleRadius: a });
    const stars = (options) => t.portionFromDensity({ model, profile: "plummer", mass: 1e3, ...options });
    const truth = t.inEquilibrium(model, stars({ size: 0.3, anisotropy }));
    const profile = truth.projectedProfile({ radii });
    const observed = (column) => {
      const numbers = values(profile, column);
      return table({
        radius: radii,
        [column]: numbers,
        error: numbers.map((each) => each / 20),
        innerRadius: radii,
        outerRadius: radii,
      });
    };
    const portion = stars({ size: 0.2 });
    takeWarnings();
    const result = await t.fit({
      density: observed("surfaceDensity"),
      dispersion: observed("dispersion"),
      portion,
      anisotropy: kind,
      fixed: { background: 0 },
      samples: 0,
      starts: 3,
    });
    const { best } = result;
    expectClose([best[name], best.size, best.mass, best.scaleRadius], [value, 0.3, mass, a], 0.02);
    expectClose(best.massWithinHalfMassRadius, model.enclosedMass(0.3 / Math.sqrt(2 ** (2 / 3) - 1)), 0.01);
    const orbit = { energy: 0.7, angularMomentum: 0.1 };
    expectClose(result.portion(orbit) / result.stellarMass, truth.portion(orbit) / 1e3, 0.03);
  },
);
