export { savePage } from "./save.js";
export type { PageOptions } from "./save.js";
