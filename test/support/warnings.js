export const warnings = [];

/** The warnings since the last call, which no longer count as unexpected. */
export const takeWarnings = () => warnings.splice(0);
