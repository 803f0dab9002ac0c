export type { Component, RotationCurveOptions, ShapeOptions } from "./component.js";
export type { Populations, PropertyProfileOptions } from "./populations.js";
export type { Response } from "./response.js";
export { Satellite } from "./satellite.js";
export { type MemberPortions, Merger, type MergerOptions } from "./merger.js";
export { standardModel, type StandardModelOptions } from "./standard.js";
export { land } from "./land.js";
export type { LandOptions } from "./land.js";
