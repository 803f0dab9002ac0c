// A host's gravity at any time, in the frame of its centre. Worker threads and pages rebuild it from its terms.

import { cachedByContent } from "../../base/cache.js";
import { dot, minus } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { bodiesOf, type Body, ORIGIN, spanOf } from "./bodies.js";
import { CompanionPaths } from "./companion-paths.js";
import { type HostTerm, isAxisymmetric, isCentred, isCompanion, isReflex, isStatic } from "./terms.js";

/** Gyr; a run's last time may pass the end of a span by rounding. */
const ROUND_OFF = 1e-9;

/** Where everything is at one time. */
export interface Arrangement {
  readonly time: number;
  /** Of each of `bodies`. */
  readonly centres: readonly Vector[];
  readonly companions: readonly PhasePoint[];
  /** A, the companions' pull on the host's centre. Everything feels −A in this frame. */
  readonly reflex: Vector;
}

/** Times are on the host's clock, in Gyr, with 0 today. */
export class HostField {
  /** Those on the host's centre. */
  readonly central: readonly Body[];
  /** The central ones, and then each companion's. */
  readonly bodies: readonly Body[];
  readonly isStatic: boolean;
  /** Whether the central bodies are, about the z axis. */
  readonly isAxisymmetric: boolean;
  private readonly paths: CompanionPaths | undefined;
  /** For each of `bodies`, the index of its companion, or −1 if it is central. */
  private readonly owners: readonly number[];
  private latest: Arrangement;

  constructor(terms: readonly HostTerm[]) {
    const companions = terms.filter(isCompanion),
      reflexes = terms.filter(isReflex);
    this.central = bodiesOf(terms.filter(isCentred));
    this.paths = terms.every(isCentred) ? undefined : new CompanionPaths(companions, this.central, reflexes);
    this.bodies = [...this.central, ...(this.paths?.bodies.flat() ?? [])];
    this.owners = this.bodies.map((body) => this.paths?.bodies.findIndex((own) => own.includes(body)) ?? -1);
    this.isStatic = terms.every(isStatic);
    this.isAxisymmetric = terms.filter(isCentred).every(isAxisymmetric);
    this.latest = { time: NaN, centres: this.central.map(() => ORIGIN), companions: [], reflex: ORIGIN };
  }

  at(time: number): Arrangement {
    const { paths, latest } = this;
    if (!paths || time === latest.time) return latest;
    const companions = paths.at(time);
    const centres = this.owners.map((owner) => (owner < 0 ? ORIGIN : companions[owner].position));
    return (this.latest = { time, centres, companions, reflex: paths.reflex(companions, time) });
  }

  /** It includes A·x, so that its gradient gives the whole acceleration. */
  potential(point: Vector, time: number): number {
    const { centres, reflex } = this.at(time);
    return this.bodies.reduce(
      (sum, body, i) => sum + body.potential(minus(point, centres[i]), time),
      dot(reflex, point),
    );
  }

  density(point: Vector, time: number): number {
    const { centres } = this.at(time);
    return this.bodies.reduce((sum, body, i) => sum + body.density(minus(point, centres[i]), time), 0);
  }

  /** As a static field's. */
  addAccelerations(points: Float64Array, totals: Float64Array, time: number): void {
    const { centres, reflex } = this.at(time);
    for (let i = 0; i < centres.length; i++)
      this.bodies[i].addAccelerations(points, totals, time, centres[i]);
    if (reflex === ORIGIN) return;
    for (let at = 0; at < points.length; at += 4) {
      totals[at] -= reflex[0];
      totals[at + 1] -= reflex[1];
      totals[at + 2] -= reflex[2];
    }
  }

  acceleration(point: Vector, time: number): Vector {
    const total = new Float64Array(3);
    this.addAccelerations(new Float64Array(point), total, time);
    return [total[0], total[1], total[2]];
  }

  /** The time nearest to `time` for which the host is defined, and why that is not `time` itself. */
  limit(time: number): { time: number; reason?: string } {
    const [first, last] = spanOf(this.paths ? [...this.bodies, this.paths] : this.bodies),
      within = Math.min(last, Math.max(first, time));
    const reason = `its ${this.bodies.some(({ evolution }) => evolution) || this.paths?.spans.length ? "history" : "growth"} is given from ${brief(first)} to ${brief(last)} Gyr`;
    const end = this.paths?.endBefore(within) ?? { time: within, reason };
    return Math.abs(end.time - time) > ROUND_OFF ? end : { time };
  }

  checkSpan(caller: string, times: readonly number[], cure: string): void {
    for (const time of times) {
      const { reason } = this.limit(time);
      if (reason)
        throw new RangeError(
          `${caller}: the host is not defined at ${brief(time)} Gyr on its clock, on which today is 0: ${reason}. ${cure}`,
        );
    }
  }
}

/** The same terms give the same field, which keeps the paths of its companions as far as they have been followed. */
export const hostField: (terms: readonly HostTerm[]) => HostField = cachedByContent(
  16,
  (terms: readonly HostTerm[]) => new HostField(terms),
);
