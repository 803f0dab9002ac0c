import { platform } from "#platform";

/** The version of the tidelab package. */
export const version: string = platform.version;
