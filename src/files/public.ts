export { observationChoices } from "./observations/choices.js";
export type { ColumnChoice, ObservationChoices } from "./observations/choices.js";
export { observedDensity, observedDispersion } from "./observations/profiles.js";
export type { Observations, ObservedProfileOptions } from "./observations/profiles.js";
export type { StarOptions } from "./observations/stars/star-list.js";
export { densityFromStars, dispersionFromStars } from "./observations/stars/stars.js";
export type { DensityFromStarsOptions, DispersionFromStarsOptions } from "./observations/stars/stars.js";

export type { SnapshotFormat } from "./snapshots/layout.js";
export { readSnapshot, type ReadSnapshotOptions, type Snapshot } from "./snapshots/read-snapshot.js";
export type { ParticleType, ReadingOptions } from "./snapshots/reading.js";
export type { GivenUnits, SnapshotUnits } from "./snapshots/units.js";
export type { WrittenSnapshot } from "./snapshots/write/particles.js";

export { columnUnits } from "./tables/column-units.js";
export { readTable } from "./tables/read-table.js";
export type { ReadTableOptions } from "./tables/read-table.js";
export { writeTable } from "./tables/write-table.js";
export type { WriteTableOptions } from "./tables/write-table.js";
