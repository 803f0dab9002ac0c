// How much of responsiveMilkyWay is noise, whether its halo obeys Newton's law, and whether its wake drags the LMC as the orbit that it was given assumes.
// Usage: node validation/responsive-milky-way.js [FOLDER], which takes about two minutes of one core.
//
// At 10, 20 and 100 kpc the forces change by 0.4, 1.8 and 6.5%, with noise of 0.1, 0.4 and 1.2%. The halo's centre of
// mass moves 31 kpc in 3 Gyr, and ends within 1.3 kpc of where Newton's law puts it. Harmonics up to l = 4 cannot hold
// the narrow part of the wake.

import { milkyWayWithLmc, responsiveMilkyWay } from "../dist/index.js";
import { haloDisplacement, pointsBetween, speedLostByLmc } from "../test/support/hosts.js";

const rigid = milkyWayWithLmc(),
  hosts = [];
for (const seed of [1, 2])
  hosts.push(await responsiveMilkyWay({ seed, threads: 1, folder: process.argv[2] }));

/** The root mean square on a sphere, in per cent of the force. */
function difference(a, b, radius) {
  const squares = pointsBetween(radius, radius, 200).map((point) => {
    const [ours, theirs] = [a, b].map((host) => host.acceleration(point));
    return (Math.hypot(...ours.map((part, k) => part - theirs[k])) / Math.hypot(...theirs)) ** 2;
  });
  return 100 * Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
}

console.table(
  [10, 20, 50, 100, 200].map((radius) => ({
    "r (kpc)": radius,
    "from the rigid host (%)": difference(hosts[0], rigid, radius).toFixed(1),
    "noise (%)": (difference(hosts[0], hosts[1], radius) / Math.SQRT2).toFixed(1),
  })),
);
for (const host of hosts)
  console.log("km/s that the LMC loses in the last 1.5 Gyr:", speedLostByLmc(host, rigid));
for (const host of hosts) console.log("kpc that the halo has moved:", haloDisplacement(host, rigid));
