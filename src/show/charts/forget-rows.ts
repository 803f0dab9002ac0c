// Vega holds on to rows that have been replaced, which adds up to tens of megabytes in a long drag.
// The cure reaches into Vega, so package.json holds Vega to one minor version, which test/charts/forget-rows.test.js checks.

import * as vega from "vega";

interface Pulse {
  readonly REM: number;
  visit(flags: number, visitor: (row: object) => void): void;
}

/** The operator that copies rows into a derived table. `value` has each copy, by the id of its original. */
type Relay = new (...given: never[]) => {
  value: Record<number, object | null>;
  transform(parameters: object, pulse: Pulse): Pulse;
};

// Vega exports `tupleid`, but its types leave it out.
const { transforms, tupleid, View } = vega as typeof vega & { tupleid(row: object): number };

/** Call it once, before any view is made. */
export function forgetOldRows(): void {
  // By default, 10,000 points of each line wait to be dropped.
  Object.assign(View.prototype, { cleanThreshold: 0 });
  // The stock one empties a removed row's slot, but keeps the slot for ever.
  class TidyRelay extends (transforms.relay as unknown as Relay) {
    override transform(parameters: object, pulse: Pulse): Pulse {
      const copies = super.transform(parameters, pulse);
      pulse.visit(pulse.REM, (row) => delete this.value[tupleid(row)]);
      return copies;
    }
  }
  Object.assign(transforms, { relay: TidyRelay });
}
