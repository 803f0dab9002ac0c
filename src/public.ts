// The public names. Each wing lists its own in public.ts; whatever is listed there is kept in every later release.

export * from "./base/public.js";
export * from "./physics/public.js";
export * from "./files/public.js";
export * from "./measure/public.js";
export * from "./simulate/public.js";
export * from "./infer/public.js";
export * from "./show/public.js";
