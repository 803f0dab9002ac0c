// A page's contents as a scene sees them.

import { unpackNumbers } from "../../base/packed-numbers.js";
import { mapValues } from "../../base/records.js";
import type { ResponseMatrix } from "../../measure/response/matrix.js";
import { constantShares, fineValues } from "../../measure/response/nodes.js";
import { evaluateAlong } from "../../physics/portions/evaluate.js";
import { AmplitudeError } from "../../physics/portions/limits.js";
import { EVERYTHING } from "../../physics/portions/portion.js";
import { CachedComponent } from "../explorer/cached-component.js";
import type { ExploredRun } from "../explorer/explored-run.js";
import { Scene } from "../explorer/scene.js";
import { restorePortion, tableRow } from "./carried-portion.js";
import type { PageContents } from "./contents.js";
import { unpackMatrix } from "./packing.js";
import { matrixName, placeOnNodes, StoredComponent, type StoredResponse } from "./stored.js";

/** Each matrix is unpacked when it is first needed. */
function unpackResponse({ run, centres, nodes, matrices }: PageContents): StoredResponse {
  const unpacked: Record<string, ResponseMatrix> = {};
  return {
    run: { ...run, centre: (time) => centres[run.times.indexOf(time)] },
    nodes,
    matrix(measurement, time) {
      const name = matrixName(measurement, time);
      if (!matrices[name]) throw new Error(`The page lacks a measurement at ${time} Gyr. Write it again.`);
      return (unpacked[name] ??= unpackMatrix(matrices[name]));
    },
  };
}

export function storedRun(contents: PageContents, response: StoredResponse): ExploredRun<StoredComponent> {
  const { times, host, lookbackTime, hasHost, nodes, particles } = contents,
    { form } = contents.portion;
  const mass = unpackNumbers(particles.mass, Float32Array),
    rows = unpackNumbers(particles.rows, Uint16Array);
  return {
    times,
    host,
    lookbackTime,
    hasHost,
    particles: contents.particleCount,
    isUnevolved: false,
    total: new CachedComponent(new StoredComponent(response, EVERYTHING, constantShares(1, nodes))),
    overview: () => contents.overview,
    component(portion) {
      const warning = typeof form === "string" ? undefined : form.warnings[tableRow(form, portion.values)];
      try {
        return new StoredComponent(response, portion, placeOnNodes(portion, response), warning);
      } catch (cause) {
        if (cause instanceof AmplitudeError) throw cause;
        throw new RangeError(`The page cannot draw this portion. ${(cause as Error).message}`, { cause });
      }
    },
    centre: (time) => contents.centres[contents.run.times.indexOf(time)],
    mass: () => mass,
    offsets: (time) => unpackNumbers(particles.offsets[times.indexOf(time)], Float32Array),
    shares: ([{ portion }]) => ({
      shares: Float32Array.from(evaluateAlong(portion, nodes.integral, fineValues(nodes)) ?? []),
      rows,
    }),
  };
}

export function sceneOf(contents: PageContents): Scene {
  const { label, nodes, time, look } = contents;
  const portion = restorePortion(contents.portion, nodes);
  const named = mapValues(contents.presets, (values) => portion.with(values));
  const presets = Object.keys(named).length > 0 ? named : undefined;
  return new Scene(
    storedRun(contents, unpackResponse(contents)),
    { [label]: { portion, properties: {} } },
    { ...look, time, presets },
  );
}
