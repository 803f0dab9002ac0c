import { runJob } from "../../base/progress.js";
import { pick } from "../../base/records.js";
import { warn } from "../../base/warnings.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { checkAmplitude, checkModel } from "../../physics/portions/limits.js";
import { asPortion, EVERYTHING } from "../../physics/portions/portion.js";
import { skyCoordinatesIn } from "../../physics/sky/coordinates.js";
import { solarFrame } from "../../physics/sky/frame.js";
import { checkLandOptions } from "../../simulate/landing/land.js";
import { descendThroughNoise, MOST_ROUNDS } from "../search/noisy-descent.js";
import { checkFrame, frameAlong, galacticAxesOf, sightAtRest, type StreamFrame } from "../streams/frame.js";
import { observedCoordinates } from "../streams/observed.js";
import { withoutPlaceholders } from "../streams/placeholders.js";
import { StreamBins } from "./bins.js";
import { covarianceOf } from "./errors.js";
import { CALLER, checkFitStream, type FitStreamOptions, type Settings } from "./options.js";
import { coordinateOf, freeParameters, hostAt, ownValues, type Parameter, valuesAt } from "./parameters.js";
import { resultOf, type StreamFit } from "./result.js";
import { type Scene, StreamRuns } from "./runs.js";

function prepare(settings: Settings): { scene: Scene; parameters: Parameter[]; frame: StreamFrame } {
  const { model, members, track } = settings,
    portion = settings.portion ? asPortion(settings.portion) : EVERYTHING;
  const { setup } = checkLandOptions(
    {
      ...pick(settings, "model", "today", "lookbackTime", "friction", "particles", "seed", "sun"),
      host: hostAt(settings, ownValues(settings)),
      resolve: (model as unknown) instanceof SphericalModel ? settings.portion : undefined,
    },
    CALLER,
  );
  checkModel(portion, setup.model.equilibrium.description);
  checkAmplitude(portion, setup.model.deepestEnergy);
  const solar = solarFrame(setup.sun),
    sky = skyCoordinatesIn(solar, setup),
    parameters = freeParameters(settings, sky, setup.host, portion);

  const frame =
      settings.frame === undefined ? frameAlong(solar, setup) : checkFrame(CALLER, solar, settings.frame),
    axes = galacticAxesOf(solar, frame),
    { phi1: middle } = sightAtRest(solar, axes, setup);
  const table = (track ?? members) as NonNullable<typeof track>,
    names = table.columnNames(),
    isInFrame = names.includes("phi1") && !names.includes("ra");
  if (isInFrame && settings.frame === undefined)
    throw new TypeError(`${CALLER}: the table has phi1 and phi2, so give the frame that they are in.`);
  const points = withoutPlaceholders(CALLER, observedCoordinates(CALLER, table, isInFrame ? {} : { frame }));
  // A place on the sky is taken to be on the wrap that is nearest to the progenitor.
  const phi1 = isInFrame
    ? points.phi1
    : points.phi1.map((angle) => angle + 360 * Math.round((middle - angle) / 360));
  if (phi1.some((angle) => Math.abs(angle - middle) > 180))
    warn(
      "doubtfulData",
      `${CALLER}: the table has phi1 over 180° from the progenitor, so those rows are compared with a further wrap. If its angles only run from 0° to 360°, subtract 360° from those rows.`,
    );
  const hasFreePortion = parameters.some(({ owner }) => owner === "portion"),
    bins = new StreamBins({ ...points, phi1 }, settings, hasFreePortion ? middle : undefined);
  if (bins.data.length <= parameters.length)
    throw new RangeError(
      `${CALLER}: the table gives ${bins.data.length} figures, too few for ${parameters.length} parameters. A bin needs eight stars, or one point of a track. Free fewer, or check edges.`,
    );
  return { scene: { settings, setup, sky, portion, solar, axes, bins }, parameters, frame };
}

/**
 * Fits a simulated stream to an observed track or to member stars, in position, distance, proper motion and radial
 * velocity, whichever were measured. It can free the progenitor's present state, the host, the LMC and the portion.
 * @remarks
 * Each run is held to an orbit that ends at today's position, so none needs landing. The search goes downhill from
 * your values, which must give a stream that is roughly in the right place. The errors are Gaussian. They allow for the
 * data's errors, the runs' shot noise and any misfit, but not for a wrong progenitor or a wrong form of host. See docs/fitting-streams.md.
 * @example
 * const setup = { model: king({ mass: 1e7, halfMassRadius: 0.3 }), host: mwPotential2014(), friction: false };
 * const mock = new Satellite({ ...setup, position: [0, 0, 35], velocity: [100, 0, 0], particles: 500 });
 * await mock.evolve({ until: 1, gravity: "expansion" });
 * const today = mock.centre({ time: "last" });
 * const members = streamCoordinates(mock.total, { time: "last" }).filter((star) => !star.bound);
 * const options = { members, frame: today, today, lookbackTime: 1, particles: 2000 };
 * console.log((await fitStream({ ...setup, ...options, free: ["hostMass"] })).summary);
 */
export async function fitStream(options: FitStreamOptions): Promise<StreamFit> {
  const settings = checkFitStream(options),
    { scene, parameters, frame } = prepare(settings),
    { data } = scene.bins;
  return runJob("Fitting a stream", settings, async (signal, report) => {
    let [round, fraction] = [0, 0];
    const runs: StreamRuns = new StreamRuns(scene, { signal, threads: settings.threads }, () => {
      // Most fits take about four rounds, and the errors as much again as one and a half.
      fraction += (1 - fraction) / ((round === MOST_ROUNDS ? 0.7 : 4) * (parameters.length + 4));
      report({
        fraction,
        detail: `${round === MOST_ROUNDS ? "errors" : `round ${round + 1}`}, ${runs.count} runs`,
      });
    });
    const found = await descendThroughNoise({
      data: data.map(({ value }) => value),
      coordinates: parameters.map((parameter) => {
        const [min, max] = [parameter.min, parameter.max].map((bound) =>
          coordinateOf(parameter, bound as number),
        );
        return { min, max, reach: parameter.reach / parameter.width };
      }),
      atCentre: (point, seeds) => runs.atCentre(valuesAt(parameters, point), seeds),
      nearCentre: (points, seed) => runs.predict(points.map((point) => [valuesAt(parameters, point), seed])),
      covariance: (rows, ...rest) =>
        covarianceOf(
          rows.map((row) => data[row]),
          ...rest,
        ),
      chooseRival: () => runs.chooseRival(),
      onRound: (next) => (round = next),
    });
    if (!found)
      throw new RangeError(
        `${CALLER}: the runs have too few stars where the data lie. Check today and the frame. If the progenitor is not stripped, make it larger or raise lookbackTime; otherwise raise particles.`,
      );
    const result = resultOf(scene, parameters, found, frame, runs);
    report({ fraction: 1, detail: `${runs.count} runs` });
    for (const { code, message } of result.flags) warn(code, `${CALLER}: ${message}`);
    return result;
  });
}
