// One member of a merger, as a history of its own: its rows of each snapshot, about its own centre.

import { remembered } from "../../base/cache.js";
import { type ParticleSet, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import { type Centre, findCentre } from "../../measure/centre/centre.js";
import { perParticleSet } from "../../measure/summation.js";
import type { RunHeating } from "../../measure/trust/run-heating.js";
import type { Member } from "../../physics/models/composite/members.js";
import type { Model } from "../../physics/models/model.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { History } from "./history.js";

export class MemberHistory extends History {
  /** The other members raise tides, if the host does not. */
  readonly feelsTides = true;
  readonly model: Model;
  readonly host: Potential | undefined;
  override readonly memberName: string;
  private readonly own: () => { particles: ParticleSet; centres: Map<number, Centre> };
  private heated: { whole: RunHeating; own: RunHeating } | undefined;

  constructor(
    protected override readonly source: History,
    private readonly member: Member,
    private readonly rows: readonly [number, number],
  ) {
    super();
    this.model = member.model;
    this.host = source.host;
    this.memberName = member.name;
    this.own = perParticleSet(source, ({ id, mass, integrals: all }) => {
      const integrals = {};
      for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(all))) {
        const part = (): Float64Array => all[name].subarray(...rows);
        if (get) Object.defineProperty(integrals, name, { enumerable: true, get: part });
        else if (!Number.isNaN(part()[0])) Object.assign(integrals, { [name]: part() });
      }
      return {
        particles: { id: id.subarray(...rows), mass: mass.subarray(...rows), integrals },
        centres: new Map(),
      };
    });
  }

  get times(): readonly number[] {
    return this.source.times;
  }

  get heating(): RunHeating {
    const whole = this.source.heating,
      [first, end] = this.rows;
    if (this.heated?.whole !== whole) {
      const galaxies = whole.galaxies
        .filter(({ rows }) => rows[0] === first)
        .map((galaxy) => ({ ...galaxy, rows: [0, end - first] as const }));
      this.heated = { whole, own: { ...whole, galaxies } };
    }
    return this.heated.own;
  }

  get particles(): ParticleSet {
    return this.own().particles;
  }

  phaseSpace(time: number): PhaseSpace {
    const all = this.source.phaseSpace(time);
    return phaseSpaceOf((name) => all[name].subarray(...this.rows));
  }

  watch(listener: () => void): () => void {
    return this.source.watch(listener);
  }

  foundCentre(time: number): Centre {
    if (time === 0)
      return { position: this.member.position, velocity: this.member.velocity, disrupted: false };
    const { particles, centres } = this.own();
    return remembered(centres, time, () =>
      findCentre(this.phaseSpace(time), particles.mass, particles.integrals.energy),
    );
  }
}
