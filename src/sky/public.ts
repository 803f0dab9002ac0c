export { fromSky, toSky } from "./coordinates.js";
export type { SkyCoordinates } from "./coordinates.js";
export type { SunOptions } from "./frame.js";
export { milkyWayWithLmc } from "./lmc.js";
export type { MilkyWayWithLmcOptions } from "./lmc.js";
export { arrivalOffset, rewind } from "./rewind.js";
export type { ArrivalOffset, ArrivalOptions, RewindOptions, Start, Tolerance } from "./rewind.js";
