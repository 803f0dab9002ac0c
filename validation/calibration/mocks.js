// Mock dwarfs for `reconstruct`. Each is drawn from its priors, evolved by an ordinary landed run, and observed with errors.

import * as t from "../../dist/index.js";
import { gaussian, seededRandom } from "../../dist/base/numerics/random.js";
import * as priors from "../../dist/infer/reconstruct/priors.js";
import { frictionMatters } from "../../dist/physics/potentials/friction.js";
import { haloModel, unitHalo } from "../../dist/simulate/trials/halos.js";

/** M☉. The initial stellar mass is flat in its logarithm between these. */
export const STELLAR_MASSES = [2e5, 1e7];
/** Relative, but for that of [Fe/H]. */
const ERRORS = { size: 0.05, dispersion: 0.08, mass: 0.1, metallicity: 0.05 };

/** MWPotential2014 with a halo so many times heavier, and an LMC. */
function hostWith(factor, lmcMass) {
  const milkyWay = t
    .cutoffPowerLawPotential({ mass: 4.501365e9, slope: 1.8, cutoffRadius: 1.9 })
    .plus(
      t.miyamotoNagaiPotential({ mass: 6.81939e10, scaleLength: 3, scaleHeight: 0.28 }),
      t.nfwPotential({ characteristicMass: factor * 4.3683325e11, scaleRadius: 16 }),
    );
  return t.milkyWayWithLmc({ milkyWay, lmcMass });
}

/** Nothing if such stars cannot live in such a halo, which the priors rule out. */
function drawGalaxy(random, lookbackTime) {
  const scattered = (median, dex) => median * 10 ** (dex * gaussian(random)),
    widths = priors.USUAL_PRIORS;
  const mass = STELLAR_MASSES[0] * (STELLAR_MASSES[1] / STELLAR_MASSES[0]) ** random(),
    speed = scattered(priors.medianSpeed(mass), widths.stellarMass.scatter),
    peakRadius = scattered(priors.medianPeakRadius(lookbackTime)(speed), widths.concentration.scatter);
  const size = scattered(priors.medianSize(mass), widths.size.scatter),
    index = priors.SERSIC_INDEX.median * Math.exp(priors.SERSIC_INDEX.scatter * gaussian(random)),
    metallicity = priors.medianMetallicity(mass) + widths.metallicity.scatter * gaussian(random);
  const core = random() < 0.5 ? 0 : 2 ** -Math.floor(4 * random()),
    { peak } = unitHalo(core),
    scaleRadius = peakRadius / peak.radius;
  const model = haloModel(core, ((speed / peak.speed) ** 2 * scaleRadius) / t.G, scaleRadius);
  if (index < 0.6 || index > 5 / 3 || mass > priors.BARYON_SHARE * model.mass) return undefined;
  try {
    const stars = t.portionFromDensity({ model, profile: "sersic", mass, size, index });
    return { model, stars, core, speed, metallicity, size, mass };
  } catch (error) {
    if (error instanceof t.UnphysicalError) return undefined;
    throw error;
  }
}

/**
 * `site` names the real dwarf whose place, motion and errors it has. `figures` is missing if it has dissolved so far
 * that no observer would list it.
 */
export async function makeMock(site, seed, { particles, lookbackTime: [first, last], isHostKnown }) {
  const random = seededRandom(seed),
    real = t.dwarf(site),
    [today] = real.drawOrbits({ count: 1, seed: Math.floor(random() * 2 ** 31) });
  const lookbackTime = first + (last - first) * random(),
    masses = [1, 1.5e11].map((median) => median * 10 ** (0.1 * gaussian(random)));
  const host = isHostKnown ? t.mwPotential2014() : hostWith(...masses);
  let galaxy;
  while (!galaxy) galaxy = drawGalaxy(random, lookbackTime);
  const friction = frictionMatters({ host, body: galaxy.model, ...today, from: 0, to: -lookbackTime });
  const satellite = await t.land({
    ...{ model: galaxy.model, resolve: galaxy.stars, host, today, lookbackTime, particles, seed },
    ...{
      friction,
      snapshotEvery: lookbackTime,
      tolerance: { distance: 4, speed: 8 },
      maxRuns: 1,
      threads: 1,
    },
  });
  const stars = satellite.component(galaxy.stars),
    lost = (part) => 1 - part.boundHistory().array("fraction").at(-1);
  const truth = {
    ...{ stellarLoss: lost(stars), totalLoss: lost(satellite.total), maxCircularSpeed: galaxy.speed },
    ...{
      core: galaxy.core,
      size: galaxy.size,
      stellarMass: galaxy.mass,
      scaleRadius: galaxy.model.scaleRadius,
    },
    ...{ lookbackTime, miss: t.arrivalOffset(satellite, today).distance },
  };
  const { result: seen, warnings } = t.collectWarnings(() => t.observe(stars));
  if (warnings.some(({ code }) => code === "poorFit" || code === "fewParticles"))
    return { site, seed, truth };

  // A catalogue turns angles and fluxes into kpc and M☉ with the distance that it lists.
  const nearer = real.sky.distance / t.toSky(today).distance,
    measured = (value, error) => value * Math.exp(error * gaussian(random));
  const size = measured(nearer * seen.halfLightRadius, ERRORS.size),
    dispersion = measured(seen.dispersion, ERRORS.dispersion),
    luminosity = measured(nearer ** 2 * seen.stellarMass, ERRORS.mass) / real.massToLight;
  const figures = {
    ...{ halfLightRadius: size, halfLightRadiusError: ERRORS.size * size },
    ...{ dispersion, dispersionError: ERRORS.dispersion * dispersion },
    ...{ luminosity, luminosityError: ERRORS.mass * luminosity },
    metallicity: galaxy.metallicity + ERRORS.metallicity * gaussian(random),
    metallicityError: ERRORS.metallicity,
  };
  return { site, seed, truth, figures };
}

/** A catalogue lists no mere debris: the largest known dwarf, Antlia II, has 2.4 kpc. This depends on the data alone, so it biases no posterior. */
export const isListed = ({ figures }) => figures?.halfLightRadius < 3;
