import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { astronomy } from "../support/python.js";
import { run } from "../support/tools.js";

// The stream's frame is astropy's offset frame about the remnant, turned to the position angle of its motion as
// seen from a Sun at rest.
const PEER = `
import json, sys, numpy as np, astropy.units as u
from astropy.coordinates import Galactocentric, SkyCoord
def seen(rows, **sun):
    x, y, z, vx, vy, vz = np.array(rows).T
    kms = u.km/u.s
    return SkyCoord(x=x*u.kpc, y=y*u.kpc, z=z*u.kpc, v_x=vx*kms, v_y=vy*kms, v_z=vz*kms, frame=Galactocentric(**sun)).icrs
centre, particles = json.loads(sys.argv[1])
remnant = seen(centre, galcen_v_sun=[0, 0, 0]*u.km/u.s)
angle = np.arctan2(remnant.pm_ra_cosdec, remnant.pm_dec)
frame = SkyCoord(remnant.ra, remnant.dec).skyoffset_frame(rotation=angle - 90*u.deg)
s = seen(particles).transform_to(frame)
print(json.dumps(np.array([s.lon.deg, s.lat.deg, s.distance.kpc, s.pm_lon_coslat.value, s.pm_lat.value, s.radial_velocity.value]).T.tolist()))`;

test("stream coordinates agree with astropy", async (context) => {
  const satellite = new t.Satellite({
    model: t.plummer({ mass: 1e10, scaleRadius: 20 }),
    host: t.mwPotential2014(),
    position: [10, -15, 20],
    velocity: [90, 120, -40],
    particles: 200,
  });
  const { position, velocity } = satellite.centre();
  const particles = satellite
    .snapshot()
    .objects()
    .map(({ x, y, z, vx, vy, vz }) => [x, y, z, vx, vy, vz]);
  const { status, stdout, stderr } = await run(astronomy(context).python, [
    "-c",
    PEER,
    JSON.stringify([[...position, ...velocity], particles]),
  ]);
  expect(status, stderr).toBe(0);
  const expected = JSON.parse(stdout.trim().split("\n").at(-1)),
    ours = t.streamCoordinates(satellite.total).objects();
  expect(ours).toHaveLength(200);
  for (const [i, row] of ours.entries()) {
    for (const [k, name] of ["phi1", "phi2", "distance", "pmPhi1", "pmPhi2", "radialVelocity"].entries())
      expect(row[name], name).toBeCloseTo(expected[i][k], 7);
  }
});
