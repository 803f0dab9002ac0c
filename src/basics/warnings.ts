/** The one way in which the library says that a result deserves doubt. */
export function warn(message: string): void {
  console.warn(`tidelab warning: ${message}`);
}
