import type { Measurement, Sums } from "../../measure/binning.js";
import { Measured } from "../../measure/measured.js";
import type { RunSummary } from "../../measure/timeline.js";

/** A component that takes each sum once. It suits the total, which no slider changes. */
export class CachedComponent extends Measured {
  readonly run: RunSummary;
  private readonly known = new Map<string, Sums>();

  constructor(private readonly original: Measured) {
    super();
    this.run = original.run;
  }

  sums(measurement: Measurement<unknown>, time: number): Sums {
    const key = `${time} ${measurement.key}`;
    const sums = this.known.get(key) ?? this.original.sums(measurement, time);
    this.known.set(key, sums);
    return sums;
  }
}
