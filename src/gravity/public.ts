export { selfGravity } from "./self-gravity.js";
export type { SelfGravityOptions } from "./self-gravity.js";
