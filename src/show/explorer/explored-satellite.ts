// A satellite as a scene sees it.

import { platform } from "#platform";
import { PHASE_SPACE_COLUMNS } from "../../base/particles.js";
import type { Centre } from "../../measure/centre/centre.js";
import type { Measured } from "../../measure/measured.js";
import { fineValues } from "../../measure/response/nodes.js";
import { perParticleSet } from "../../measure/summation.js";
import { evaluateAlong, integralsRead } from "../../physics/portions/evaluate.js";
import { EVERYTHING, type Portion } from "../../physics/portions/portion.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import type { Component } from "../../simulate/satellite/component.js";
import type { Satellite } from "../../simulate/satellite/satellite.js";
import { type Overview, type OverviewOptions, planOverview } from "../charts/overview.js";
import type { ViewContents } from "../view/contents.js";
import { CachedComponent } from "./cached-component.js";
import type { Declaration, ExploredRun, SeveralStars } from "./explored-run.js";

/** More would slow the view, and add little to it. */
const MOST_DRAWN = 100_000;
const POLL_MS = 200;

export class ExploredSatellite implements ExploredRun<Component> {
  readonly total: Measured;
  readonly host: readonly HostTerm[];
  readonly lookbackTime: number;
  /** The particles that the view draws, spread evenly through the run's. */
  private readonly drawn: () => { picks: Uint32Array; mass: Float32Array; rows: Map<string, Uint16Array> };

  constructor(
    readonly satellite: Satellite,
    private readonly options: OverviewOptions,
    mostDrawn: number = MOST_DRAWN,
  ) {
    this.total = new CachedComponent(satellite.response().component(EVERYTHING));
    this.host = satellite.host?.terms ?? [];
    this.lookbackTime = satellite.history.lookbackTime;
    this.drawn = perParticleSet(satellite.history, ({ mass }) => {
      const count = Math.min(mostDrawn, mass.length),
        stride = mass.length / count;
      const picks = new Uint32Array(count).map((_, k) => k * stride);
      return { picks, mass: Float32Array.from(picks, (i) => stride * mass[i]), rows: new Map() };
    });
  }

  get times(): readonly number[] {
    return this.satellite.times;
  }

  get hasHost(): boolean {
    const { feelsTides, memberName } = this.satellite.history;
    return feelsTides && (this.host.length > 0 || memberName === undefined);
  }

  get particles(): number {
    return this.satellite.particles;
  }

  get isUnevolved(): boolean {
    return this.satellite.run !== undefined && this.times.length === 1;
  }

  async finish(): Promise<void> {
    while (this.satellite.run?.isEvolving)
      await new Promise<void>((resolve) => platform.threads.later(resolve, POLL_MS));
  }

  overview(): Overview {
    return planOverview(this.total, this.options);
  }

  component(portion: Portion): Component {
    return this.satellite.response().component(portion);
  }

  populations(declaration: Declaration): SeveralStars<Component> {
    return this.satellite.response().populations(declaration);
  }

  centre(time: number): Centre {
    return this.satellite.history.foundCentre(time);
  }

  mass(): Float32Array {
    return this.drawn().mass;
  }

  offsets(time: number): Float32Array {
    const { picks } = this.drawn(),
      { position, velocity } = this.centre(time);
    const phaseSpace = this.satellite.history.phaseSpace(time),
      offsets = new Float32Array(6 * picks.length);
    for (const [k, origin] of [...position, ...velocity].entries()) {
      const column = phaseSpace[PHASE_SPACE_COLUMNS[k]];
      for (let i = 0; i < picks.length; i++) offsets[k * picks.length + i] = column[picks[i]] - origin;
    }
    return offsets;
  }

  /** Each drawn particle's place among the `fineValues` of an integral's nodes. */
  rows(integral: string): Uint16Array {
    const { picks, rows } = this.drawn();
    const { places } = this.satellite.response().matrices().axis(integral);
    if (!rows.has(integral))
      rows.set(
        integral,
        Uint16Array.from(picks, (i) => Math.round(2 * places[i])),
      );
    return rows.get(integral) as Uint16Array;
  }

  /** Portions of one integral make short tables, so that a slider's move costs the same at any number of particles. */
  shares(populations: readonly Component[]): Pick<ViewContents, "shares" | "rows"> {
    const { integrals } = this.satellite.history.particles;
    const [integral = "energy"] = populations.flatMap(({ portion }) =>
      integralsRead(portion, (name) => integrals[name][0]),
    );
    const along = fineValues(this.satellite.response().matrices().axis(integral).nodes);
    const tables = populations.map(({ portion }) => evaluateAlong(portion, integral, along));
    if (tables.every((table) => table !== undefined))
      return { shares: joined(tables), rows: this.rows(integral) };
    const { picks } = this.drawn();
    return {
      shares: joined(populations.map(({ weights }) => Float64Array.from(picks, (i) => weights[i]))),
      rows: null,
    };
  }
}

function joined(tables: readonly Float64Array[]): Float32Array {
  const all = new Float32Array(tables.length * tables[0].length);
  for (const [k, table] of tables.entries()) all.set(table, k * table.length);
  return all;
}
