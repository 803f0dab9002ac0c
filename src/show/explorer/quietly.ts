import { collectWarnings } from "../../base/warnings.js";

/**
 * For an explorer's own measurements. It follows a growing run and visits any time on purpose, and it shades what is
 * unresolved and says so beside the sliders.
 */
export const quietly = <T>(measure: () => T): T =>
  collectWarnings(measure, { codes: ["unresolved", "notAwaited", "notToday", "doubtfulUnit"] }).result;
