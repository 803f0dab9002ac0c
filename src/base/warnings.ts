import { platform } from "#platform";

const silence = platform.asyncScope?.<true>();

/** The one way in which the library says that a result deserves doubt. */
export function warn(message: string): void {
  if (!silence?.getStore()) console.warn(`tidelab warning: ${message}`);
}

/** For trials whose doubts the caller reports in its own way. Other code that runs meanwhile still warns. */
export const withoutWarnings = <T>(work: () => Promise<T>): Promise<T> =>
  silence ? silence.run(true, work) : work();
