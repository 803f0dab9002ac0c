/** The public names that Python goes without, each with its reason. */
export const LEFT_OUT = {
  collectWarnings: "Warnings are Python's own, so warnings.catch_warnings collects them.",
  signal: "Calls block, and Ctrl-C stops them.",
  toString: "It is str().",
};
