import fc from "fast-check";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import {
  EVOLVE,
  notebookCode,
  PARAMETERS,
  PRESETS,
  satelliteOptions,
} from "../../../dist/show/page/laboratory/experiment.js";
import {
  DWARFS,
  EVOLVE_REAL,
  HOSTS,
  presetOf,
  realCode,
  realOptions,
} from "../../../dist/show/page/laboratory/real-dwarfs.js";

const [PUBLISHED] = Object.values(PRESETS);

function orbitOf(experiment) {
  const { host, position, velocity } = satelliteOptions(experiment);
  return t.orbit({ host, position, velocity, until: 7, samples: 2 });
}

test("an orbit starts at its apocentre and reaches its pericentre, over the sliders' range", () => {
  const { min, max } = PARAMETERS.pericentre;
  const radius = fc.integer({ min: 0, max: 100 }).map((i) => min * (max / min) ** (i / 100));
  const examples = [
    [min, min],
    [min, max],
    [max, max],
    ...Object.values(PRESETS).map(({ pericentre, apocentre }) => [pericentre, apocentre]),
  ];
  fc.assert(
    fc.property(radius, radius, (...ends) => {
      const [pericentre, apocentre] = ends.sort((a, b) => a - b);
      const { pericentres, apocentres } = orbitOf({ ...PUBLISHED, pericentre, apocentre });
      const first = (apsides) => apsides.find(({ time }) => time > 0.01).radius;
      // Close to the disc, no inclined orbit is a circle.
      const [near, far] = pericentre < 25 && apocentre < 1.2 * pericentre ? [0.1, 0.15] : [0.01, 0.03];
      expect(Math.abs(first(pericentres) / pericentre - 1)).toBeLessThan(near);
      expect(Math.abs(first(apocentres) / apocentre - 1)).toBeLessThan(far);
    }),
    { seed: 1, numRuns: 40, examples },
  );
});

test("the first preset is the published satellite", () => {
  const [ours, published] = [satelliteOptions(PUBLISHED), t.referenceExperiment().satellite].map((options) =>
    new t.Satellite({ ...options, particles: 200 }).history.phaseSpace(0),
  );
  expect(ours).toEqual(published);
});

test.each([
  PUBLISHED,
  { haloMass: 1.23e8, haloRadius: 1.37, innerSlope: 0.35, pericentre: 33.3, apocentre: 91 },
])("the notebook code runs, and gives the same satellite, stars and view (%#)", async (experiment) => {
  const stars = t.extendedStars.with({ beta: 7 });
  const view = { frame: "host", show: "dark matter", width: 321, azimuth: -12.5, elevation: 40 };
  const [, names, body] = /^import (\{.*\}) from "tidelab";(.*)/s.exec(
    notebookCode(experiment, stars, 0.25, view),
  );
  // The same code, on a shorter and smaller run.
  const asked = {};
  class Satellite extends t.Satellite {
    constructor(options) {
      super({ ...options, particles: 300 });
      asked.particles = options.particles;
    }
    evolve(options) {
      return super.evolve({ ...(asked.evolve = options), until: 0.25 });
    }
  }
  const explorer = await new Function(names, `return (async () => { ${body} return explorer; })();`)({
    ...t,
    Satellite,
  });
  const options = satelliteOptions(experiment);
  expect(asked).toEqual({ particles: options.particles, evolve: EVOLVE });
  const same = await new Satellite(options).evolve(EVOLVE);
  expect(explorer.satellite.history.phaseSpace(0.25)).toEqual(same.history.phaseSpace(0.25));
  expect([explorer.portion.values, explorer.time, explorer.view]).toEqual([stars.values, 0.25, view]);
});

test.each(DWARFS)("%s has a model at its preset and at both ends of the slider", (name) => {
  const { min, max } = PARAMETERS.haloRadius,
    { haloRadius } = presetOf(name);
  expect(haloRadius > min && haloRadius < max).toBe(true);
  for (const scaleRadius of [min, max])
    expect(t.dwarf(name).suggest({ scaleRadius }).stars.values.mass).toBe(t.dwarf(name).stellarMass);
});

test.each(Object.keys(HOSTS))(
  "a real dwarf's notebook code gives the same start and stars (%s)",
  async (host) => {
    const choice = { dwarf: "Crater II", host, haloRadius: 2 },
      options = realOptions(choice);
    const stars = options.resolve.with({ size: 0.4 });
    const [, names, body] = /^import (\{.*\}) from "tidelab";(.*)/s.exec(
      realCode(choice, stars, 0, { frame: "sky" }),
    );
    const asked = {};
    class Satellite extends t.Satellite {
      constructor(given) {
        super({ ...(asked.options = given), particles: 300 });
      }
      evolve(given) {
        asked.evolve = given;
      }
    }
    const explorer = await new Function(names, `return (async () => { ${body} return explorer; })();`)({
      ...t,
      Satellite,
    });
    const plain = ({ model, host, resolve, ...rest }) => [
      model.description,
      host.terms,
      resolve.values,
      rest,
    ];
    expect([plain(asked.options), asked.evolve]).toEqual([plain(options), EVOLVE_REAL]);
    expect(explorer.portion.values).toEqual(stars.values);
  },
);
