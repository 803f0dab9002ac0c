export { hernquistPotential, johnston95, logarithmicPotential, miyamotoNagaiPotential } from "./hosts.js";
export type { HernquistPotentialOptions, LogarithmicOptions, MiyamotoNagaiOptions } from "./hosts.js";
export { orbit } from "./orbit.js";
export type { Apsis, Orbit, OrbitOptions } from "./orbit.js";
export type { Potential } from "./potential.js";
