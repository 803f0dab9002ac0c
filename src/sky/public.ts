export { fromSky, toSky } from "./coordinates.js";
export type { SkyCoordinates } from "./coordinates.js";
export type { SunOptions } from "./frame.js";
export { arrivalOffset, rewind } from "./rewind.js";
export type { ArrivalOffset, ArrivalOptions, RewindOptions } from "./rewind.js";
