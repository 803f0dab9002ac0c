// Evolves each kind of model alone for ten dynamical times, and shows how little it and its painted stars change.
// node validation/model-equilibria.js [particles]
//
// We accept changes of 3% in radius, 0.07 in anisotropy and 0.03 in axis ratio.

import { pathToFileURL } from "node:url";
import * as tidelab from "../dist/index.js";

const { constantAnisotropy, ofIntegral, osipkovMerritt, portionFromDensity, schechter } = tidelab;
const DWARF = { mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 };
const STARS = schechter({ alpha: 1.5, beta: 2, amplitude: 1, energyScale: 0.7 });

/** Each gives a model and a portion of it. */
export const CASES = {
  "Plummer, isotropic": () => [tidelab.plummer(DWARF), STARS],
  "NFW, exponential stars": () => {
    const model = tidelab.nfw({ ...DWARF, truncationRadius: 8 });
    return [model, portionFromDensity({ model, profile: "exponential", mass: 1e6, size: 0.6 })];
  },
  "Hernquist, Osipkov–Merritt": () => [
    tidelab.hernquist({ ...DWARF, anisotropy: osipkovMerritt({ radius: 1.8 }) }),
    ofIntegral("osipkovMerrittEnergy", STARS),
  ],
  "Cored double power law, β = −0.5": () => [
    tidelab.doublePowerLaw({
      ...DWARF,
      innerSlope: 0,
      outerSlope: 4,
      anisotropy: constantAnisotropy({ beta: -0.5 }),
    }),
    ({ angularMomentum }) => Math.exp(-angularMomentum),
  ],
  "King, f(E, Lz), rotating": async () => [
    await tidelab.flattenedKing({ mass: 4.5e7, halfMassRadius: 1.7, axisRatio: 0.65, rotation: 0.5 }),
    ({ energy, angularMomentumZ }) => energy * (1 + 0.5 * Math.tanh(angularMomentumZ)),
  ],
  "Hernquist-like, f(J)": async () => [
    await tidelab.flattenedHernquist({ mass: 4.5e7, scaleRadius: 0.9, axisRatio: 0.6 }),
    ({ radialAction, verticalAction }) => Math.exp(-radialAction - 2 * verticalAction),
  ],
};

/** What should stay, and its shot noise. The anisotropy is that between half and twice the half-mass radius. */
function stateOf(component, time) {
  const start = component.halfMassRadius(0);
  const { anisotropy, anisotropyError } = component
    .kinematicProfile({ time, edges: [start / 2, 2 * start] })
    .object(0);
  const { axisRatio, axisRatioError } = component.shape({ time, radius: start });
  return {
    values: [Math.log(component.halfMassRadius(time)), anisotropy, axisRatio],
    noise: [1.5 / Math.sqrt(component.effectiveParticles), anisotropyError, axisRatioError],
  };
}

/** For the total and the stars: the change in ln r_h, β and the axis ratio, and the noise of each change. */
export async function drift(name, particles) {
  const [model, portion] = await CASES[name]();
  const until = 10 * model.dynamicalTime;
  const satellite = await new tidelab.Satellite({ model, particles }).evolve({ until, snapshotEvery: until });
  return Object.entries({ total: satellite.total, stars: satellite.component(portion) }).map(
    ([part, component]) => {
      const [before, after] = satellite.times.map((time) => stateOf(component, time));
      return {
        part,
        isFlattened: "axisRatio" in model,
        axisRatio: before.values[2],
        changes: after.values.map((value, k) => value - before.values[k]),
        noise: before.noise.map((value) => Math.SQRT2 * value),
      };
    },
  );
}

export const LIMITS = [0.03, 0.07, 0.03];

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const particles = Number(process.argv[2] ?? 100_000);
  console.log(
    `${particles} particles\n\n| Model | Part | Half-mass radius | Anisotropy | Axis ratio |\n|---|---|---|---|---|`,
  );
  for (const name of Object.keys(CASES)) {
    for (const { part, isFlattened, axisRatio, changes } of await drift(name, particles)) {
      const signed = (value, digits) => `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(digits)}`;
      const shape = isFlattened ? `${axisRatio.toFixed(3)} ${signed(changes[2], 3)}` : "";
      console.log(
        `| ${name} | ${part} | ${signed(100 * changes[0], 1)}% | ${signed(changes[1], 3)} | ${shape} |`,
      );
      if (changes.slice(0, isFlattened ? 3 : 2).some((change, k) => !(Math.abs(change) <= LIMITS[k])))
        process.exitCode = 1;
    }
  }
  console.log(
    process.exitCode
      ? "\nA change is past its limit of 3%, 0.07 or 0.03."
      : "\nAll are within 3%, 0.07 and 0.03.",
  );
}
