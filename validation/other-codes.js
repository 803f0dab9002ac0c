// Compares tidelab with SWIFT, NEMO and Gadget-4, on those codes' own files. It takes a few minutes.
//   TIDELAB_TEST_DATA=… node validation/other-codes.js [softening in kpc, default 0.4]
//
// The collision has 40,000 halo and 20,000 disc particles. Gadget-4 softened the halo by 1.0 kpc. The tree gives the
// potential energy of NEMO's Plummer sphere to 1.2·10⁻⁵, and the centre of SWIFT's run is found to 0.008 kpc.

import { join } from "node:path";
import { printTable, printTargets } from "../bench/support.js";
import { showJobs } from "../dist/cli/terminal.js";
import {
  compactStars,
  extendedStars,
  G,
  importSatellite,
  particleModel,
  readSnapshot,
  Satellite,
  selfGravity,
} from "../dist/index.js";

if (!process.env.TIDELAB_TEST_DATA) throw new Error("Set TIDELAB_TEST_DATA to the folder of real data.");
const file = (name) => join(process.env.TIDELAB_TEST_DATA, "snapshots", name);
const softening = Number(process.argv[2] ?? 0.4);
const targets = [];

console.log("SWIFT's run of the reference satellite: the share of each component within 3 kpc\n");
const swift = await importSatellite(file("swift/snap_*.hdf5"), { scaleRadius: 0.9 });
const shares = [
  ["total", () => 1, 0.685, 0.591],
  ["model C", compactStars, 0.985, 0.967],
  ["model E", extendedStars, 0.769, 0.673],
].map(([name, portion, before, after]) => {
  const component = swift.component(portion);
  const [start, end] = component
    .massHistory({ radius: 3 })
    .array("mass")
    .map((mass) => mass / component.mass);
  targets.push([`SWIFT, ${name}: error of the share at 2 Gyr`, Math.abs(end - after), "≤", 0.02]);
  return [name, start, before, end, after];
});
printTable([["", "0 Gyr", "with true energies", "2 Gyr", "with true energies"], ...shares]);
const miss = Math.hypot(...swift.centre(2).position.map((value, k) => value - [-33.78, -6.83, -97.75][k]));
targets.push(["SWIFT: error of the centre, kpc", miss, "≤", 0.1]);

const { particles: plummer } = await readSnapshot(file("nemo/plummer128.nemo"), { units: "file" });
const potential = (await selfGravity(plummer, { softening: 1e-6 })).array("potential");
const energy = potential.reduce((total, value, i) => total + (value * plummer.get("mass", i)) / (2 * G), 0);
targets.push([
  "NEMO: relative error of the potential energy",
  Math.abs(energy / -0.4735030401 - 1),
  "≤",
  0.001,
]);

console.log(`Gadget's galaxy collision at its t = 5, with a softening of ${softening} kpc: radii in kpc\n`);
const start = await readSnapshot(file("gadget1/galaxy_littleendian.dat"), { units: "gadget" });
const end = await readSnapshot(file("hdf5/gadget4_galaxy_010.hdf5"));
// Two galaxies on their way to a collision are no equilibrium, but only their motion matters here.
const model = particleModel(start);
showJobs();
const ours = await new Satellite({ model, ...model.centre }).evolve({
  until: end.time,
  snapshotEvery: end.time / 10,
  softening,
  timeStep: 0.004,
});
const typeOf = new Map(start.particles.objects().map(({ id, type }) => [id, type]));

/** The particles of one type all weigh the same. */
function massRadius(particles, centre, type, share) {
  const radii = particles
    .objects()
    .filter(({ id }) => typeOf.get(id) === type)
    .map(({ x, y, z }) => Math.hypot(x - centre[0], y - centre[1], z - centre[2]));
  return Float64Array.from(radii).sort()[Math.floor(share * radii.length)];
}

const theirCentre = particleModel(end).centre.position;
const radii = [
  [1, "halo"],
  [2, "disc"],
].flatMap(([type, name]) =>
  [0.1, 0.5, 0.9].map((share) => {
    const mine = massRadius(ours.snapshot(end.time), ours.centre(end.time).position, type, share),
      theirs = massRadius(end.particles, theirCentre, type, share);
    if (share === 0.5)
      targets.push([
        `Gadget-4, ${name}: relative difference of the half-mass radius`,
        Math.abs(mine / theirs - 1),
        "≤",
        0.1,
      ]);
    return [`${name}, ${100 * share}% of the mass`, mine, theirs, mine / theirs];
  }),
);
printTable([["", "tidelab", "Gadget-4", "Ratio"], ...radii]);
printTargets(targets);
