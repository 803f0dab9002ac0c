import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { seededRandom } from "../../dist/base/numerics/random.js";
import { astronomy } from "../support/python.js";
import { run } from "../support/tools.js";

const PEERS = `
import json, sys, numpy as np, astropy.units as u
from astropy.coordinates import Galactocentric, SkyCoord
from galpy.potential import MWPotential2014 as mw, evaluateRforces, evaluatezforces, evaluateDensities
skies, points = json.loads(sys.argv[1])
ra, dec, d, pm_ra, pm_dec, v = np.array(skies).T
sky = SkyCoord(ra=ra*u.deg, dec=dec*u.deg, distance=d*u.kpc, pm_ra_cosdec=pm_ra*u.mas/u.yr, pm_dec=pm_dec*u.mas/u.yr, radial_velocity=v*u.km/u.s)
other = Galactocentric(galcen_distance=8.3*u.kpc, z_sun=-0.1*u.kpc, galcen_v_sun=[11, 232, 7]*u.km/u.s)
frames = [sky.transform_to(frame) for frame in (Galactocentric(), other)]
print(json.dumps({
  "frames": [np.vstack([f.cartesian.xyz.to_value(u.kpc), f.velocity.d_xyz.to_value(u.km/u.s)]).T.tolist() for f in frames],
  "fields": [[float(f(mw, R/8, z/8)) for f in (evaluateRforces, evaluatezforces, evaluateDensities)] for R, z in points],
}))`;

test("coordinates agree with astropy, and mwPotential2014 with galpy", async (context) => {
  const random = seededRandom(1),
    within = (low, high) => low + (high - low) * random();
  const skies = Array.from({ length: 200 }, () => ({
    ra: within(0, 360),
    dec: within(-90, 90),
    distance: within(0.1, 400),
    pmRa: within(-5, 5),
    pmDec: within(-5, 5),
    radialVelocity: within(-400, 400),
  }));
  const points = Array.from({ length: 200 }, () => [10 ** within(-1.5, 2.5), 10 ** within(-2, 2.5)]);
  const input = JSON.stringify([skies.map(Object.values), points]);
  const { status, stdout, stderr } = await run(astronomy(context).python, ["-c", PEERS, input]);
  expect(status, stderr).toBe(0);
  const { frames, fields } = JSON.parse(stdout.trim().split("\n").at(-1));
  const gap = (a, b) => Math.hypot(...a.map((part, i) => part - b[i]));

  for (const [k, sun] of [undefined, { distance: 8.3, height: -0.1, velocity: [11, 232, 7] }].entries()) {
    for (const [i, sky] of skies.entries()) {
      const { position, velocity } = t.fromSky(sky, sun);
      expect(gap(position, frames[k][i].slice(0, 3))).toBeLessThan(1e-9);
      expect(gap(velocity, frames[k][i].slice(3))).toBeLessThan(1e-7);
    }
  }
  // galpy's units are G = 1, 8 kpc and 220 km/s.
  const host = t.mwPotential2014(),
    pull = 220 ** 2 / 8;
  for (const [i, [R, z]] of points.entries()) {
    const [ax, , az] = host.acceleration([R, 0, z]);
    const ours = [ax / pull, az / pull, (host.density([R, 0, z]) * t.G * 8) / pull];
    for (const [k, value] of ours.entries()) expect(Math.abs(value / fields[i][k] - 1)).toBeLessThan(1e-5);
  }
});

const MCMILLAN = `
import json, sys
from galpy.potential import evaluateRforces, evaluatezforces
from galpy.potential.mwpotentials import McMillan17 as mw
from galpy.util.conversion import get_physical
ro, vo = (get_physical(mw)[key] for key in ("ro", "vo"))
print(json.dumps([
  [float(f(mw, R/ro, z/ro, use_physical=False)) * vo**2 / ro for f in (evaluateRforces, evaluatezforces)]
  for R, z in json.loads(sys.argv[1])
]))`;

test("mcMillan17 pulls within 0.5% of galpy's", async (context) => {
  const random = seededRandom(2);
  const points = Array.from({ length: 100 }, () => [10 ** (3 * random() - 0.5), 10 ** (4.5 * random() - 2)]);
  const peer = astronomy(context).python;
  const { status, stdout, stderr } = await run(peer, ["-c", MCMILLAN, JSON.stringify(points)]);
  expect(status, stderr).toBe(0);
  const host = t.mcMillan17();
  const errors = JSON.parse(stdout.trim().split("\n").at(-1)).map(([outwards, up], i) => {
    const [ax, , az] = host.acceleration([points[i][0], 0, points[i][1]]);
    return Math.hypot(ax - outwards, az - up) / Math.hypot(outwards, up);
  });
  expect(Math.max(...errors)).toBeLessThan(5e-3);
});
