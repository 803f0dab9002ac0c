export { declarePortion } from "./declare.js";
export type { ParameterDeclaration, PortionDeclaration } from "./declare.js";
export { interpolatePortions } from "./interpolate.js";
export { AmplitudeError } from "./limits.js";
export type { Integrals, Parameter, Portion, PortionFunction } from "./portion.js";
export { compactStars, extendedStars, schechter } from "./schechter.js";
export type { SchechterOptions } from "./schechter.js";
