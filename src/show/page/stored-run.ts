// A page's contents as a scene sees them.

import type { Overview } from "../charts/overview.js";
import type { ExploredRun } from "../explorer/explored-run.js";
import { CachedComponent } from "../explorer/cached-component.js";
import { Scene } from "../explorer/scene.js";
import { mapValues } from "../../base/records.js";
import type { Centre } from "../../measure/centre/centre.js";
import type { Measured } from "../../measure/measured.js";
import { constantShares, fineValues } from "../../measure/response/nodes.js";
import { evaluateAlong } from "../../physics/portions/evaluate.js";
import { AmplitudeError } from "../../physics/portions/limits.js";
import { EVERYTHING, type Portion } from "../../physics/portions/portion.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import type { ViewContents } from "../view/contents.js";
import { restorePortion, rowOf } from "./carried-portion.js";
import { type PageContents, responseOf } from "./contents.js";
import { unpackNumbers } from "./packing.js";
import { placeOnNodes, StoredComponent, type StoredResponse } from "./stored.js";

export class StoredRun implements ExploredRun<StoredComponent> {
  readonly total: Measured;
  readonly times: readonly number[];
  readonly host: readonly HostTerm[];
  readonly lookbackTime: number;
  readonly hasHost: boolean;
  readonly particles: number;
  readonly isUnevolved = false;
  private readonly masses: Float32Array;
  private readonly rows: Uint16Array;

  constructor(
    private readonly contents: PageContents,
    private readonly response: StoredResponse,
  ) {
    this.total = new CachedComponent(
      new StoredComponent(response, EVERYTHING, constantShares(1, response.nodes)),
    );
    ({ times: this.times, host: this.host, hasHost: this.hasHost, particleCount: this.particles } = contents);
    this.lookbackTime = contents.lookbackTime;
    this.masses = unpackNumbers(contents.particles.mass, Float32Array);
    this.rows = unpackNumbers(contents.particles.rows, Uint16Array);
  }

  overview(): Overview {
    return this.contents.overview;
  }

  component(portion: Portion): StoredComponent {
    const { form } = this.contents.portion;
    const warning = typeof form === "string" ? undefined : form.warnings[rowOf(form, portion.values)];
    try {
      return new StoredComponent(this.response, portion, placeOnNodes(portion, this.response), warning);
    } catch (cause) {
      if (cause instanceof AmplitudeError) throw cause;
      throw new RangeError(`The page cannot draw this portion. ${(cause as Error).message}`, { cause });
    }
  }

  centre(time: number): Centre {
    return this.contents.centres[this.contents.run.times.indexOf(time)];
  }

  mass(): Float32Array {
    return this.masses;
  }

  offsets(time: number): Float32Array {
    return unpackNumbers(this.contents.particles.offsets[this.times.indexOf(time)], Float32Array);
  }

  shares([{ portion }]: readonly StoredComponent[]): Pick<ViewContents, "shares" | "rows"> {
    const { nodes } = this.response;
    return {
      shares: Float32Array.from(evaluateAlong(portion, nodes.integral, fineValues(nodes)) ?? []),
      rows: this.rows,
    };
  }
}

export function sceneOf(contents: PageContents): Scene {
  const { label, nodes, time, look } = contents;
  const portion = restorePortion(contents.portion, nodes);
  const named = mapValues(contents.presets, (values) => portion.with(values));
  const presets = Object.keys(named).length > 0 ? named : undefined;
  return new Scene(
    new StoredRun(contents, responseOf(contents)),
    { [label]: { portion, properties: {} } },
    { ...look, time, presets },
  );
}
