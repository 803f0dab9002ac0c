import { expect } from "vitest";
import * as t from "../../../dist/index.js";

export const within = (found, wanted, share) => expect(Math.abs(found / wanted - 1)).toBeLessThan(share);

/** Measures a suggestion by quadrature over its distribution function, which `suggest` does not use. */
export function expectLike(dwarf, { model, stars }) {
  const exact = t.inEquilibrium(model, stars),
    radius = dwarf.halfLightRadius;
  const [inner, all] = [1, 40].map((k) => exact.projectedProfile({ edges: [0, k * radius] }).object(0));
  within(exact.mass, dwarf.stellarMass, 1e-3);
  within(Math.PI * radius ** 2 * inner.surfaceDensity, dwarf.stellarMass / 2, 1e-3);
  within(all.dispersion, dwarf.dispersion, 1e-3);
}
