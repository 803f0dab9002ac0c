export { dwarf } from "./dwarf.js";
export type { DrawOrbitsOptions, Dwarf, SkyErrors, SuggestOptions } from "./dwarf.js";
export type { DwarfOptions } from "./figures.js";
export type { DwarfModel } from "./halo.js";
export { dwarfTable } from "./table.js";
