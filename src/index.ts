// The public names. Each folder lists its own in public.ts; whatever is listed there is kept in every later release.

export * from "./basics/public.js";
export * from "./charts/public.js";
export * from "./dwarfs/public.js";
export * from "./exchange/public.js";
export * from "./fit/public.js";
export * from "./formats/snapshots/public.js";
export * from "./formats/tables/public.js";
export * from "./gravity/public.js";
export * from "./interact/public.js";
export * from "./measure/public.js";
export * from "./mocks/public.js";
export * from "./models/public.js";
export * from "./observations/public.js";
export * from "./page/public.js";
export * from "./portions/public.js";
export * from "./potentials/public.js";
export * from "./reconstruct/public.js";
export * from "./reference/public.js";
export * from "./runs/public.js";
export * from "./satellite/public.js";
export * from "./sky/public.js";
export * from "./streams/public.js";
export * from "./surveys/public.js";
export { G, GYR_PER_KPC_PER_KMS } from "./units.js";
