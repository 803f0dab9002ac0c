// What a scene needs of a run. A satellite has it, and so has a page that carries only a run's response.

import type { Centre } from "../../measure/centre/centre.js";
import type { Measured } from "../../measure/measured.js";
import type { Population } from "../../physics/portions/populations.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import type { Overview } from "../charts/overview.js";
import type { ViewContents } from "../view/contents.js";

export type Declaration = Readonly<Record<string, Population>>;

export interface Stars extends Measured {
  readonly portion: Portion;
  /** True once a result may be further than the response's 0.5% from the direct sum. */
  readonly isRough?: boolean;
  /** What the portion warns of at these values, if that is known beforehand. */
  readonly warning?: string;
  complement(): Stars;
}

export interface SeveralStars<S extends Stars> {
  readonly components: Readonly<Record<string, S>>;
  readonly stars: S;
  readonly darkMatter: Stars;
}

export interface ExploredRun<S extends Stars = Stars> {
  /** For the legend of pins, where there are several runs. */
  readonly name?: string;
  readonly total: Measured;
  /** Of the snapshots that can be shown, in Gyr. */
  readonly times: readonly number[];
  readonly host: readonly HostTerm[];
  /** How long before today the run starts, in Gyr. */
  readonly lookbackTime: number;
  /** True even if the host's potential is not known. The tides on a merger's member need no host. */
  readonly hasHost: boolean;
  /** Of which the view may draw only some. */
  readonly particles: number;
  /** True if no snapshot but the first has been computed yet. */
  readonly isUnevolved: boolean;
  /** Settles once no more snapshots are on their way. A laboratory then goes on with the run, even if it shows another. */
  finish?(): Promise<void>;
  overview(): Overview;
  component(portion: Portion): S;
  /** Missing if the run holds one population only. */
  populations?(declaration: Declaration): SeveralStars<S>;
  /** At any of the total's times, with no warning. */
  centre(time: number): Centre;
  /** These three give the view's contents of the same names. */
  mass(): Float32Array;
  offsets(time: number): Float32Array;
  shares(populations: readonly S[]): Pick<ViewContents, "shares" | "rows">;
}
