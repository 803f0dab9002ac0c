export type { Band } from "../base/numerics/quantiles.js";
export {
  compareWithObservations,
  type ByDataSet,
  type CompareOptions,
  type Comparison,
} from "./fit/compare.js";
export type { FitFlag } from "./fit/fit-flag.js";
export { fit } from "./fit/fit.js";
export type { FitOptions } from "./fit/options.js";
export type { FitResult } from "./fit/result.js";
export { fitStars } from "./jeans/fit-stars.js";
export type { FitStarsOptions } from "./jeans/options.js";
export type { FitStarsFlag, FitStarsResult, IntervalOptions } from "./jeans/result.js";
export type { Posterior } from "./reconstruct/bands.js";
export type { ObservedTails } from "./reconstruct/data.js";
export type { ReweightOptions } from "./reconstruct/posterior.js";
export type { PriorOptions, PriorsOptions } from "./reconstruct/priors.js";
export type { ReconstructionFlag } from "./reconstruct/flags.js";
export type { MassPrior, ReconstructOptions } from "./reconstruct/options.js";
export { reconstruct } from "./reconstruct/reconstruct.js";
export type { Reconstruction } from "./reconstruct/result.js";
export { fitStream } from "./stream-fit/fit-stream.js";
export type { FitStreamOptions, StreamPrior } from "./stream-fit/options.js";
export type { StreamFit } from "./stream-fit/result.js";
export { streamCoordinates, streamFrame } from "./streams/coordinates.js";
export type { StreamOptions } from "./streams/debris.js";
export type { FrameChoice, SkyPosition, StreamFrame } from "./streams/frame.js";
export { streamMap, type StreamMap, type StreamMapOptions } from "./streams/map.js";
export type { StreamName } from "./streams/published-frames.js";
export { streamTrack, type StreamTrackOptions } from "./streams/track.js";
