// One run of the laboratory. It stops when the reader asks for another, unless a pin or a movie needs it.

import type { Portion } from "../../../physics/portions/portion.js";
import type { EvolveOptions } from "../../../simulate/runs/options.js";
import { Satellite } from "../../../simulate/satellite/satellite.js";
import type { Overview } from "../../charts/overview.js";
import { ExploredSatellite } from "../../explorer/explored-satellite.js";
import type { Setup } from "./setup.js";

export class LaboratoryRun extends ExploredSatellite {
  readonly name: string;
  readonly stars: Portion | undefined;
  onProgress: ((fraction: number) => void) | undefined;
  private readonly schedule: EvolveOptions;
  private stopping: AbortController | undefined;
  private evolving: Promise<unknown> = Promise.resolve();
  private isKept = false;

  constructor(readonly setup: Setup) {
    const { satellite, evolve, stars } = setup.make();
    super(new Satellite(satellite), {});
    [this.name, this.stars, this.schedule] = [setup.name, stars, evolve];
  }

  get isFinished(): boolean {
    return this.times.at(-1) === this.setup.until;
  }

  /** Begins, or goes on from where it was stopped. */
  async evolve(): Promise<void> {
    if (!this.stopping) {
      const { signal } = (this.stopping = new AbortController());
      const go = (): Promise<unknown> =>
        this.satellite.evolve({
          ...this.schedule,
          signal,
          onProgress: ({ fraction }) => this.onProgress?.(fraction),
        });
      this.evolving = this.evolving.then(go, go);
    }
    await this.evolving;
  }

  stop(): void {
    this.onProgress = undefined;
    if (this.isKept) return;
    this.stopping?.abort();
    this.stopping = undefined;
  }

  override finish(): Promise<void> {
    this.isKept = true;
    return this.evolve();
  }

  /** Its axis of time spans the whole run from the start. */
  override overview(): Overview {
    const overview = super.overview();
    return { ...overview, domains: { ...overview.domains, time: [0, this.setup.until] } };
  }
}
