export type { Component } from "./component.js";
export type { EvolveOptions, RunSettings, SatelliteOptions } from "./options.js";
export type { Populations, PropertyProfileOptions } from "./populations.js";
export type { Response } from "./response.js";
export { Satellite } from "./satellite.js";
