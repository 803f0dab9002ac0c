// What the tests of the stand-alone page compare it with.

import { readFileSync } from "node:fs";
import { expect } from "vitest";

export function contentsOf(path) {
  return JSON.parse(/<script id="contents"[^>]*>(.*?)<\/script>/s.exec(readFileSync(path, "utf8"))[1]);
}

/** The curves of a scene's main charts, by name. */
export const rowsOf = ({ main, plots }) =>
  Object.fromEntries(main.map((name) => [name, plots.charts[name].toSpec().datasets.curves]));

/** Holds a page's rows to the direct sums of `stars`: within 0.5% in every bin with over 10⁻⁴ of the mass. */
export function expectLibraryValues(rows, stars, { edges, radius, outerRadius, lineOfSight }, time) {
  let compared = 0;
  const compare = (chart, label, style, values, masses, whole, particles = []) => {
    const drawn = rows[chart].filter((row) => row.label === label && row.style === style);
    expect(drawn).toHaveLength(values.length);
    // A page withholds a curve whose number would mislead. test/support/figures.js checks that it says why.
    if (label === "stars" && chart !== "density" && drawn.every(({ y }) => y === null)) return;
    for (const [i, value] of values.entries()) {
      if (!(masses[i] > 1e-4 * whole) || Number.isNaN(value)) continue;
      // Sparse bins are left out. At the limit of 4.5, the response may fall on either side.
      if (particles[i] < 4.4) expect(drawn[i].y, `${chart} of ${label}, row ${i}`).toBeNull();
      if (particles[i] < 4.6 && drawn[i].y === null) continue;
      expect(Math.abs(drawn[i].y / value - 1), `${chart} of ${label}, row ${i}`).toBeLessThan(0.005);
      compared++;
    }
  };
  for (const [label, component] of Object.entries({ stars, "dark matter": stars.complement() })) {
    const profile = component.densityProfile({ time, edges });
    const density = profile.array("density");
    const shells = density.map((value, i) => value * (4 / 3) * Math.PI * (edges[i + 1] ** 3 - edges[i] ** 3));
    compare("density", label, "now", density, shells, component.mass, profile.array("effectiveParticles"));
    const history = component.massHistory({ radius });
    compare("massLoss", label, "", history.array("fraction"), history.array("mass"), component.mass);
  }
  if (rows.tails) {
    const tails = stars.tails({ time, innerRadius: radius, outerRadius, lineOfSight });
    for (const [side, { profile }] of Object.entries(tails)) {
      const [radii, density] = [profile.array("radius"), profile.array("surfaceDensity")];
      const rings = density.map((value, i) => value * Math.PI * radii[i] * (radii[1] - radii[0]));
      compare(
        "tails",
        "stars",
        side,
        profile.array("dispersion"),
        rings,
        stars.mass,
        profile.array("effectiveParticles"),
      );
    }
  }
  expect(compared).toBeGreaterThan(20);
}
