import { type Random, seededRandom } from "../../base/numerics/random.js";
import { runJob } from "../../base/progress.js";
import { warn } from "../../base/warnings.js";
import { type Caller, functionCalled } from "../../files/observations/reading.js";
import { pacer, stage } from "../search/explore.js";
import type { Evaluation } from "../search/log-density.js";
import { samplePosterior } from "../search/sampler.js";
import { type Pause, settle } from "../search/search.js";
import { describeFit } from "./describe.js";
import { checkFitStarsOptions, type FitStarsOptions } from "./options.js";
import { type Problem, setUp } from "./problem.js";
import type { FitStarsResult } from "./result.js";

const STARTS = 3;
/** The chains need only be near the peak, and its many flat directions would take hundreds of steps. */
const STEPS = 8;
const THINNING = 10;
const MOST_DRAWS = 500;
/** Those that a first look at the stars does not tell. */
const LOOSE = /[sS]lope$|sharpness$|[aA]nisotropy|^scaleRadius$/;

/** The best first. One begins at the first guess, and the others at shapes from the prior. */
async function findStarts({ likelihood }: Problem, random: Random, pause: Pause): Promise<Evaluation[]> {
  const { free, start } = likelihood,
    found: Evaluation[] = [];
  for (let draw = 0; draw < MOST_DRAWS && found.length < STARTS; draw++) {
    const from = likelihood.evaluate(
      start.map((value, i) => (draw > 0 && LOOSE.test(free[i].name) ? random() : value)),
    );
    if (from)
      found.push(
        await settle(likelihood, from, () => pause(found.length / STARTS, () => "finding the peak"), STEPS),
      );
  }
  if (found.length > 0) return found.sort((a, b) => a.cost - b.cost);
  throw new RangeError(
    "fitStars: no stars can have the values in fixed and bounds. A radial anisotropy β needs stars whose density falls at least as r^−2β.",
  );
}

/**
 * Measures a dwarf's mass, the slope of its density and its J-factor from the velocities of single stars.
 * @remarks
 * See docs/cusp-or-core.md for a guide and the method. R is a first guess of the half-light radius. With two populations,
 * the three parameters of the anisotropy begin with "metalRich" and "metalPoor" in place of "stars".
 *
 * | Parameter | Default bounds | The prior is flat in |
 * | --- | --- | --- |
 * | `pivotMass`, within about 1.5 R | Those of dispersions from 0.1 to 100 km/s | The logarithm |
 * | The halo's `scaleRadius`, `sharpness` | R to 30 R, and 0.5 to 3 | The logarithm |
 * | The halo's `innerSlope`, `outerSlope` | 0 to 1.5, and 3 to 5 | The value |
 * | `stars.size`, near their half-mass radius | 0.2 R to 7 R | The logarithm |
 * | `stars.innerSlope` | 0 to 2 | The value |
 * | `stars.outerSlope`, `stars.sharpness` | 4 to 20, and 0.5 to 4 | The logarithm |
 * | `stars.innerAnisotropy`, β in the centre | −1 to 0.9 | None: it is Gaussian, 0 ± 0.25 |
 * | `stars.outerAnisotropy`, β / (2 − β) far out | −0.5 to 1 | The value |
 * | `stars.anisotropyRadius`, midway between those | 0.3 R to 10 R | The logarithm |
 * | `radialVelocity`, `gradientEast`, `gradientNorth`, `pmRa`, `pmDec` | Wide, in km/s, km/s/kpc and mas/yr | The value |
 * | `pmErrorFactor`, on the errors of the proper motions | 0.7 to 1.5 | The logarithm |
 * | `foreground`, its surface density over the members' mean within R | 10⁻⁹ to 100 | The logarithm |
 * | `richShare`, of the stars at `stars.size` | 0.05 to 0.95 | The value |
 * | `richGradient`, of its log-odds by ln r there | −4 to 0 | The value |
 * | `richLevelling`, where that gradient is steepest, over `stars.size` | 0.5 to 3 | The logarithm |
 * | `metallicity`, `metallicityGap`, each `metallicitySpread` | Set by the data | The value |
 *
 * A `density` brings its `normalisation` and `background`, as in `fit`.
 * @example
 * const centre = { ra: 15, dec: -33.7, distance: 84 };
 * const mock = new Satellite({ model, ...fromSky({ ...centre, pmRa: 0, pmDec: 0, radialVelocity: 0 }) });
 * const catalogue = mockCatalogue(mock.component(compactStars), { stars: 120, errors: { radialVelocity: 0.5 } });
 * const result = await fitStars({ stars: catalogue, centre });
 * console.log(result.summary);
 */
export async function fitStars(options: FitStarsOptions): Promise<FitStarsResult> {
  return fitCatalogue(functionCalled("fitStars"), options);
}

export async function fitCatalogue(caller: Caller, options: unknown): Promise<FitStarsResult> {
  const settings = checkFitStarsOptions(options),
    problem = setUp(caller, settings);
  const result = await runJob("Fitting", settings, async (signal, report) => {
    const [pause, random] = [pacer(signal, report), seededRandom(settings.seed)];
    const starts = await findStarts(problem, random, stage(pause, 0, 0.08));
    const posterior = await samplePosterior(
      problem.likelihood,
      starts,
      { mostSteps: settings.maxSteps, thinning: THINNING },
      random,
      stage(pause, 0.08, 0.92),
    );
    const finished = await describeFit(problem, posterior, stage(pause, 0.92, 1));
    report({ fraction: 1, detail: finished.converged ? "converged" : "not converged" });
    return finished;
  });
  for (const { code, message } of result.flags) warn(code, `fitStars: ${message}`);
  return result;
}
