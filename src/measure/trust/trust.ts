// Whether the measurements of one component can be trusted.

import type { ColumnTable } from "arquero";
import { sum } from "../../base/numerics/grids.js";
import { brief } from "../../base/options.js";
import { withParams } from "../../base/tables.js";
import { warnOnce } from "../../base/warnings.js";
import type { Measurement, Sums } from "../binning.js";
import type { MassWithin } from "../mass.js";
import type { RunSummary } from "../timeline.js";
import { causeOf, cureFor } from "./cures.js";
import { unresolvedCusp } from "./disruption.js";
import { type HeatingTable, TOLERANCE, trustedRadiusIn, unluckyGrowth } from "./heating.js";
import { type RunHeating, shellsAtStart } from "./run-heating.js";
import { NO_SCATTER, type Scatter, seedScatter } from "./scatter.js";
import { warnIfUnawaited } from "./unawaited.js";

/** A member of a merger that holds less of a component does not decide whether that is resolved. */
const LEAST_SHARE = 0.05;

/** Components whose sizes differ by less share a warning, so that a slider or a loop draws few. */
const SIMILAR_SIZES = 2;
const knownSizes = new WeakMap<RunSummary, number[]>();

/** That a result is unresolved. */
export interface Finding {
  /** The component's half-mass radius at the start, in kpc. */
  readonly size: number;
  /** Says "unresolved", and why. */
  readonly cause: string;
  /** For a reader who can give `Satellite` other options. */
  cure(): string;
}

/** What a measurement rests on, beside the component's own size. */
export interface Reach {
  /** A radius within which it counts, in kpc. */
  readonly radius?: number;
  /** The share of the mass that it counts, from the centre outwards. */
  readonly share?: number;
  /** The share that tides have left, which came from the centre. Only the remnant of a cusp depends on resolution. */
  readonly kept?: number;
}

/** `whole` is the component's mass. */
export function reachOfMassWithin(radius: number, { mass, fraction }: MassWithin, whole: number): Reach {
  return { radius, kept: fraction < 1 ? mass / whole : undefined };
}

interface Subject {
  readonly run: RunSummary;
  sums(measurement: Measurement<unknown>, time: number): Sums;
}

/** The component's part of one galaxy, at the start. */
interface Part {
  readonly table: HeatingTable;
  readonly shells: Float64Array;
  /** The half-mass radius, in kpc. */
  readonly size: number;
}

function radiusHolding({ radius }: HeatingTable, shells: Float64Array, share: number): number {
  let missing = share * sum(shells),
    k = 0;
  for (; k < radius.length - 1 && missing > shells[k]; k++) missing -= shells[k];
  return radius[k] * (radius[0] / radius[1]) ** Math.max(0, 1 - missing / shells[k]);
}

/** A radius that a measurement rests on, and that the run does not resolve. */
interface Shortfall {
  readonly part: Part;
  readonly radius: number;
  readonly time: number;
  /** Names the radius. */
  readonly what: string;
}

export class Trust {
  private known: { heating: RunHeating; parts: Part[] } | undefined;

  constructor(private readonly subject: Subject) {}

  /** kpc */
  radius(time: number): number {
    const elapsed = this.elapsed(time);
    if (elapsed === 0) return 0;
    return Math.max(0, ...this.parts.map(({ table, size }) => trustedRadiusIn(table, size, elapsed)));
  }

  /** What counting errors leave out at `time`, when the share `kept` is left. In a merger, the noisiest member decides. */
  scatter(time: number, kept: number): Scatter {
    const elapsed = this.elapsed(time);
    if (elapsed === 0) return NO_SCATTER;
    return this.parts
      .map(({ table, size }) => seedScatter(table, size, elapsed, kept))
      .reduce((most, part) => (part.speed > most.speed ? part : most), NO_SCATTER);
  }

  /** Why a measurement at `time`, which may lie beyond the run's end, is unresolved, if it is. */
  finding(time: number, reach?: Reach): Finding | undefined {
    const shortfall = this.shortfall(time, reach);
    return shortfall && this.findingOf(shortfall);
  }

  check(caller: string, time: number, reach?: Reach): void {
    const finding = this.finding(time, reach);
    if (finding) this.warnOf(caller, finding);
  }

  /** Attaches `trustedRadius`, for a chart to shade. Bins inside that radius draw a warning only if there are no others. */
  markProfile(caller: string, profile: ColumnTable, time: number, edges: readonly number[]): ColumnTable {
    this.check(caller, time, { radius: edges[edges.length - 1] });
    return withParams(profile, { trustedRadius: this.radius(time) });
  }

  /**
   * Checks a table with a row, and a reach, for each snapshot. If a row is unresolved, it attaches `trustedUntil`: the
   * time of the row before the first such.
   */
  markHistory(caller: string, history: ColumnTable, reaches: readonly Reach[]): ColumnTable {
    const { times } = this.subject.run;
    warnIfUnawaited(caller, times);
    const shortfalls = times.map((time, row) => this.shortfall(time, reaches[row]));
    const last = shortfalls.findLast(Boolean);
    if (!last) return history;
    const trustedUntil = times[shortfalls.findIndex(Boolean) - 1];
    this.warnOf(caller, this.findingOf(last, trustedUntil));
    return withParams(history, { trustedUntil });
  }

  private warnOf(caller: string, { size, cause, cure }: Finding): void {
    const { run } = this.subject,
      sizes = knownSizes.get(run) ?? [];
    const similar = sizes.find((known) => Math.abs(Math.log(known / size)) < Math.log(SIMILAR_SIZES));
    if (similar === undefined) knownSizes.set(run, [...sizes, size]);
    warnOnce(run, "unresolved", () => `${caller}: ${cause} ${cure()}`, {
      topic: similar ?? size,
      aside: "This is said only once for stars of about this size; see trustedRadius({ time }).",
    });
  }

  private findingOf({ part, radius, time, what }: Shortfall, trustedUntil?: number): Finding {
    const { run } = this.subject;
    const need = { table: part.table, radius, elapsed: this.elapsed(time) };
    // The warning comes only once, so its cure must hold to the end of the run.
    const end = Math.max(time, run.times[run.times.length - 1]);
    const toTheEnd = { ...need, elapsed: this.elapsed(end) };
    const when =
      trustedUntil === undefined || this.elapsed(trustedUntil) === 0
        ? ""
        : ` after ${brief(trustedUntil)} Gyr`;
    const trusted = Math.max(radius, this.radius(time)),
      digits = brief(radius, 2) === brief(trusted, 2) ? 3 : 2;
    const cause =
      `The result is unresolved${when}. It rests on ${what}, ${brief(radius, digits)} kpc, but at ${brief(time)} Gyr ` +
      `this run can be trusted only outside ${brief(trusted, digits)} kpc: further in, ${causeOf(need)} ` +
      `swells stars by over ${100 * TOLERANCE}% even without tides.`;
    return { size: part.size, cause, cure: () => cureFor(run, toTheEnd) };
  }

  private shortfall(time: number, { radius = Infinity, share, kept }: Reach = {}): Shortfall | undefined {
    const elapsed = this.elapsed(time);
    if (elapsed === 0) return undefined;
    for (const part of this.parts) {
      const { table, shells, size } = part;
      const fails = (r: number): boolean => r <= size && unluckyGrowth(table, r, elapsed) > TOLERANCE;
      const within = share ? radiusHolding(table, shells, share) : radius;
      if (within < size && fails(within))
        return { part, time, radius: within, what: "what lies within a small radius" };
      if (fails(size)) return { part, time, radius: size, what: "the component's initial half-mass radius" };
      const origin = kept ? radiusHolding(table, shells, kept) : Infinity;
      if (fails(origin) && unresolvedCusp(table, size, elapsed))
        return { part, time, radius: origin, what: "the radius that first held the mass that is left" };
    }
    return undefined;
  }

  private elapsed(time: number): number {
    return time - this.subject.run.times[0];
  }

  private get parts(): Part[] {
    const { heating, times } = this.subject.run;
    if (this.known?.heating !== heating) {
      const { mass } = this.subject.sums(shellsAtStart(heating), times[0]);
      const each = mass.length / heating.galaxies.length;
      const parts = heating.galaxies.flatMap(({ table }, k) => {
        const shells = mass.subarray(k * each, (k + 1) * each);
        const matters = sum(shells) > Math.min(LEAST_SHARE, 0.5 / heating.galaxies.length) * sum(mass);
        return matters ? [{ table, shells, size: radiusHolding(table, shells, 0.5) }] : [];
      });
      this.known = { heating, parts };
    }
    return this.known.parts;
  }
}
