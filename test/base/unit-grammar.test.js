import { expect, test } from "vitest";
import { parseUnit, sizeIn } from "../../dist/base/unit-grammar.js";
import * as t from "../../dist/index.js";
import { read, write } from "../files/observations/support.js";

const size = (unit, target) => parseUnit(unit) && sizeIn(parseUnit(unit), parseUnit(target));
const KPC_PER_GYR = 0.977792222;

test.for([
  ["km / s", "km/s", 1],
  ["1e+10 solMass", "Msun", 1e10],
  ["solMass / pc3", "Msun/kpc3", 1e9],
  ["km2 / (kpc s2)", "(km/s)^2/kpc", 1],
  ["uas / yr", "mas.a-1", 1e-3],
  ["$M_{\\odot}$ per square arc-minute", "Msun/deg²", 3600],
  // The IAU's definitions.
  ["AU", "pc", Math.PI / 648_000],
  ["m", "kpc", 1 / 3.085_677_581_491e19],
  ["d", "yr", 1 / 365.25],
  ["kg", "Msun", 6.6743e-11 / 1.327_124_4e20],
])("%s is so many %s", ([unit, target, expected]) => {
  expect(size(unit, target) / expected).toBeCloseTo(1, 8);
});

test("what is no unit of the target's kind has no size in it", () => {
  for (const unit of ["kpc/h", "log(kpc)", "[kpc]", "pc1", "furlong", "kpc/", "0 kpc", "km/s", ""])
    expect(size(unit, "kpc"), unit).toBeUndefined();
});

test.for([
  ["parsec", 1e-3, "kmps", 1],
  ["kiloparsecs", 1, "kpc/Gyr", KPC_PER_GYR],
  ["Mpc", 1e3, "pc Myr^-1", KPC_PER_GYR],
  ["ly", 3.066013938e-4, "metres per second", 1e-3],
])("every reader takes %s as %d kpc, and %s as %d km/s", async ([length, kpc, speed, kms]) => {
  const [R, sigma] = [1 / kpc, 8 / kms];
  const table = await read(`R,sigma,error\n${length},${speed},${speed}\n${R},${sigma},1`);
  expect(t.columnUnits(table)).toEqual({ R: length, sigma: speed, error: speed });
  expect(t.observedDispersion(table).object()).toEqual({
    radius: R * kpc,
    dispersion: sigma * kms,
    dispersionError: kms,
  });

  const names = ["x", "y", "z"].flatMap((axis) => [`${axis} [${length}]`, `v${axis} [${speed}]`]);
  const { particles } = await t.readSnapshot(write(`${names},mass [Msun]\n1,1,1,1,1,1,1`));
  expect(particles.object()).toMatchObject({ x: kpc, vz: kms });

  const stars = await read(
    `ra,dec,distance [${length}],rv [${speed}]\n${"0.2,0,1,1\n0.8,0,1,1\n".repeat(5)}`,
  );
  const frame = { pole: { ra: 0, dec: 90 }, origin: { ra: 0, dec: 0 } };
  const { distance, radialVelocity } = t.streamTrack(stars, { frame, edges: [0, 1] }).object();
  expect(distance / kpc).toBeCloseTo(1, 12);
  expect(radialVelocity / kms).toBeCloseTo(1, 12);
});

test("a lone m, cm, s or a is not taken for a unit", async () => {
  const snapshot = write(
    "x [pc],y [pc],z [pc],vx_kms,vy_kms,vz_kms,m_Msun,t_s,y_cm,t_a,mass_ms\n1,1,1,1,1,1,1,5,9,2,3",
  );
  expect(await t.readSnapshot(snapshot)).toMatchObject({ time: 0, units: { length: 1e-3 } });
  const profile = await read("R [m],sigma,error\n1,9,1");
  expect(() => t.observedDispersion(profile)).toThrow(/"m" is unknown/);
});
