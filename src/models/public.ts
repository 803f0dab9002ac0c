export type { Model } from "./model.js";
export { hernquist, sphere } from "./spheres.js";
export type { HernquistOptions, SphereOptions } from "./spheres.js";
export type { SphericalModel } from "./spherical-model.js";
