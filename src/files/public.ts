export { observationChoices, type ColumnChoice, type ObservationChoices } from "./observations/choices.js";
export {
  observedDensity,
  observedDispersion,
  type Observations,
  type ObservedProfileOptions,
} from "./observations/profiles.js";
export type { StarOptions } from "./observations/stars/star-list.js";
export {
  densityFromStars,
  dispersionFromStars,
  type DensityFromStarsOptions,
  type DispersionFromStarsOptions,
} from "./observations/stars/stars.js";
export { readPotential, type ReadPotentialOptions } from "./potentials/read-potential.js";
export type { SnapshotFormat } from "./snapshots/layout.js";
export { readSnapshot, type ReadSnapshotOptions, type Snapshot } from "./snapshots/read-snapshot.js";
export type { ParticleType, ReadingOptions } from "./snapshots/reading.js";
export type { GivenUnits, SnapshotUnits } from "./snapshots/units.js";
export type { WrittenSnapshot } from "./snapshots/write/particles.js";
export { columnUnits } from "./tables/column-units.js";
export { readTable, type ReadTableOptions } from "./tables/read-table.js";
export { writeTable, type WriteTableOptions } from "./tables/write-table.js";
