// The manual's recipes for galpy, and our FITS images, run in the other library and compared by their numbers.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { axesOf, sight } from "../../dist/infer/streams/frame.js";
import { compassOf } from "../../dist/physics/sky/frame.js";
import { examplesOf } from "../../scripts/site/examples.js";
import { astronomy } from "../support/python.js";
import { run, scratch } from "../support/tools.js";

const PAGE = "docs/from-galpy.md";
const gap = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));

async function ask(context, script, cwd) {
  const { python, env } = astronomy(context);
  const { status, stdout, stderr } = await run(python, ["-c", script], { cwd, env });
  expect(status, stderr).toBe(0);
  return stdout.trim().split("\n");
}

test("galpy follows our orbits, in the manual's example and in each potential of its table", async (context) => {
  const cells = [...readFileSync(PAGE, "utf8").matchAll(/^\| `(\w+_potential\(.+?)` +\| `(.+?)`/gm)];
  expect(cells).toHaveLength(4);
  const lines = await ask(
    context,
    `${examplesOf(PAGE).python[0]}
import numpy as np
from galpy.orbit import Orbit
from galpy.potential import *

def miss(ours, theirs, end):
    (x, y, z), (vx, vy, vz) = today.position * [-1, 1, 1], today.velocity * [-1, 1, 1]
    R = np.hypot(x, y)
    other = Orbit([R, (x * vx + y * vy) / R, (x * vy - y * vx) / R, z, vz, np.arctan2(y, x)], ro=8, vo=220)
    other.integrate(np.linspace(0, 1, 801) * end, theirs, method="dop853_c")
    found = tl.orbit(host=ours, **today, until=end).end.position.value
    print(np.linalg.norm(found - [-other.x(end), other.y(end), other.z(end)]))

miss(MWPotential2014, MWPotential2014, -8 * u.Gyr)
miss(tl.mw_potential2014(), MWPotential2014, -8 * u.Gyr)
M, a, b, v = 1e11 * u.Msun, 6.5 * u.kpc, 0.26 * u.kpc, 200 * u.km / u.s
${cells.map(([, ours, theirs]) => `miss(tl.${ours}, ${theirs}, 1 * u.Gyr)`).join("\n")}`,
  );
  const [converted, builtIn, ...others] = lines.slice(-6).map(Number);
  expect(converted).toBeLessThan(0.01);
  expect(builtIn).toBeLessThan(1e-3);
  expect(Math.max(...others)).toBeLessThan(1e-5);
});

const READER = `
import glob, json, warnings, numpy as np, astropy.units as u
from astropy.io import fits
from astropy.wcs import WCS

warnings.simplefilter("error")
found = {}
for path in glob.glob("*.fits"):
    with fits.open(path) as file:
        file.verify("exception")
        rows, columns = np.indices(file[0].shape).reshape(2, -1)
        found[path] = {
            "units": [str(u.Unit(image.header["BUNIT"], format="fits")) for image in file],
            "images": [[None if np.isnan(value) else value for value in image.data.ravel()] for image in file],
            "places": [np.transpose(WCS(file[-1].header, key=key).pixel_to_world_values(columns, rows)).tolist() for key in " A"],
        }
print(json.dumps(found))`;

test("astropy finds each pixel of a FITS image, with its unit and its place on the sky", async (context) => {
  const folder = scratch();
  const model = t.plummer({ mass: 1e7, scaleRadius: 1, truncationRadius: 10 });
  const motion = { pmRa: 0.3, pmDec: -1, radialVelocity: 50 };
  const today = t.fromSky({ ra: 359, dec: -50, distance: 30, ...motion });
  const satellite = new t.Satellite({ model, host: t.johnston95(), ...today, particles: 500 });
  const tracer = satellite.component(({ energy }) => Number(energy === satellite.integrals.get("energy", 7)));
  const [spot, ...streams] = t.collectWarnings(() => [
    tracer.surfaceDensityMap({ lineOfSight: "sun", width: 20, pixels: 101 }),
    ...[
      { phi1: [-20, 30], phi2: [-5, 15] },
      { phi1: [150, 300], phi2: [10, 60] },
      { phi1: [-30, 30], phi2: [-60, 0], frame: { pole: { ra: 90, dec: 40 }, origin: { ra: 0, dec: 0 } } },
      { phi1: [-10, 30], phi2: [-60, 0], frame: { pole: { ra: 0, dec: 90 }, origin: { ra: 5, dec: 0 } } },
    ].map((field) => t.streamMap(satellite.total, { ...field, pixels: 10 })),
  ]).result;
  for (const [i, map] of [spot, ...streams].entries()) await t.writeMap(map, join(folder, `${i}.fits`));
  const found = JSON.parse((await ask(context, READER, folder)).at(-1));
  const blanked = (values) => Array.from(values, (value) => (Number.isFinite(value) ? value : null));

  const { units, images, places } = found["0.fits"];
  expect(units).toEqual(["solMass / kpc2", "solMass / kpc2", "km / s"]);
  expect(images).toEqual([spot.surfaceDensity, spot.surfaceDensityError, spot.meanVelocity].map(blanked));
  const lit = images[0].findIndex((value) => value > 0),
    { x, y, z } = satellite.snapshot().object(7);
  const star = t.toSky({ position: [x, y, z], velocity: [0, 0, 0] });
  const halfDiagonal = 20 / 101 / 30 / Math.SQRT2;
  expect(gap(compassOf(...places[0][lit]).away, compassOf(star.ra, star.dec).away)).toBeLessThan(
    halfDiagonal,
  );
  expect(gap(places[1][lit], [spot.offsets[lit % 101], spot.offsets[Math.floor(lit / 101)]])).toBeLessThan(
    1e-9,
  );

  for (const [i, { frame, phi1, phi2, columns, rows, ...map }] of streams.entries()) {
    const theirs = found[`${i + 1}.fits`];
    expect(theirs.units).toEqual(["mag / arcsec2", ""]);
    expect(theirs.images).toEqual([map.surfaceBrightness, map.effectiveParticles].map(blanked));
    for (const [at, [ra, dec]] of theirs.places[0].entries()) {
      const wanted = [
        phi1[0] + (((at % columns) + 0.5) * (phi1[1] - phi1[0])) / columns,
        phi2[0] + ((Math.floor(at / columns) + 0.5) * (phi2[1] - phi2[0])) / rows,
      ];
      const seen = sight(axesOf(frame), compassOf(ra, dec).away, [0, 0, 0]);
      expect(gap(compassOf(seen.phi1, seen.phi2).away, compassOf(...wanted).away), `map ${i}`).toBeLessThan(
        1e-7,
      );
      expect(gap(theirs.places[1][at], wanted)).toBeLessThan(1e-9);
    }
  }
});
