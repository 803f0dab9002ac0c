// A user's program, which browser.test.js runs in Node and in browsers.

import * as t from "tidelab";
import { FILES } from "./files.mjs";

const last = (table, name) => table.array(name).at(-1);
const failureOf = (work) =>
  Promise.resolve()
    .then(work)
    .then(
      () => "no error",
      (error) => error.message,
    );

async function simulate() {
  const model = t.nfw({ mass: 2e9, scaleRadius: 2, truncationRadius: 20 });
  const stars = t.portionFromDensity({ model, profile: "exponential", mass: 1e6, size: 0.6 });
  const start = { model, host: t.johnston95(), position: [60, 0, 0], velocity: [0, 60, 90] };
  const results = {};
  for (const [gravity, options] of [
    ["tree", { particles: 6000 }],
    ["expansion", { particles: 20_000, resolve: stars }],
  ]) {
    const satellite = await new t.Satellite({ ...start, ...options }).evolve({ until: 0.3, gravity });
    const { x, vz } = satellite.snapshot(0.3).data();
    results[gravity] = [
      ...satellite.centre(0.3).position,
      last(satellite.total.massHistory({ radius: 5 }), "fraction"),
      last(satellite.remnantHistory(), "boundMass"),
      x[7],
      vz[7],
    ];
  }
  const bar = t.potentialFromDensity({
    density: (x, y, z) => (1 + (x * x + 1.5 * y * y + 2 * z * z) / 400) ** -2.5,
    mass: 1e12,
  });
  const host = t.tilted(t.rotating(bar, { patternSpeed: 10 }), { angle: 20 });
  const barred = await new t.Satellite({ ...start, host, lookbackTime: 0.1, particles: 500 }).evolve({
    until: 0.1,
    gravity: "expansion",
  });
  results.barred = barred.centre({ time: 0.1 }).position;
  const field = await t.selfGravity(new t.Satellite({ model, particles: 500 }).snapshot(0), {
    softening: 0.1,
  });
  return { ...results, selfGravity: [last(field, "ax"), last(field, "potential")] };
}

async function fitAndChart() {
  const centre = { ra: 15, dec: -33.7, distance: 84, pmRa: 0, pmDec: 0, radialVelocity: 0 };
  const model = t.hernquist({ mass: 1e8, scaleRadius: 1 });
  const stars = new t.Satellite({ model, ...t.fromSky(centre), particles: 20_000 }).component(t.compactStars);
  const density = t.densityFromStars(t.mockCatalogue(stars, { stars: 1000 }), { centre, outerRadius: 3 });
  const fixed = { beta: 1, background: 0 };
  const result = await t.fit({ density, model, fixed, stellarMass: 2e6, samples: 0, starts: 2 });
  const chart = t.densityChart({ stars: stars.densityProfile({ time: 0 }) });
  const png = new DataView((await t.chartToPng(chart)).buffer);
  return {
    fit: [t.inEquilibrium(model, result.portion).halfMassRadius()],
    chart: [(await t.chartToSvg(chart)).match(/<path/g).length, png.getUint32(16), png.getUint32(20)],
  };
}

async function readFiles(server) {
  const results = {};
  for (const [name, base64] of Object.entries(FILES)) {
    const file = new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name);
    for (const [kind, source] of [
      ["File", file],
      ["Blob", file.slice()],
      ...(server ? [["URL", new URL(name, server)]] : []),
    ]) {
      const table = name.startsWith("table")
        ? await t.readTable(source)
        : (await t.readSnapshot(source, { units: "file" })).particles;
      results[`${name} as a ${kind}`] = [table.numRows(), last(table, "x")];
    }
  }
  if (!server) return results;
  const opened = await t.Satellite.open(`${server}run`);
  await opened.evolve({ until: 0.2 });
  return { ...results, opened: [...opened.times, last(opened.snapshot(0.2), "x")] };
}

/** The workers that a run uses, and whether the page's timers go on meanwhile. Only they can end it. */
async function watchWorkers() {
  const workers = new Set(),
    { postMessage } = Worker.prototype;
  let ticks = 0;
  Worker.prototype.postMessage = function (message) {
    // An earlier call's workers are told to leave once they have been idle for a while.
    if (!message.leave) workers.add(this);
    postMessage.call(this, message);
  };
  const controller = new AbortController();
  const { satellite, evolve } = t.referenceExperiment("quick");
  const timer = setInterval(
    () => workers.size > 0 && ++ticks === 20 && controller.abort(new Error("enough")),
    10,
  );
  const ending = await failureOf(() =>
    new t.Satellite(satellite).evolve({
      ...evolve,
      until: 1200,
      snapshotEvery: 1200,
      signal: controller.signal,
    }),
  );
  clearInterval(timer);
  return { workers: workers.size, cores: navigator.hardwareConcurrency, ending };
}

async function refusals() {
  const satellite = new t.Satellite({ model: t.plummer({ mass: 1e8, scaleRadius: 1 }), particles: 2000 });
  const attempts = [
    () => satellite.evolve({ until: 0.1, folder: "runs/a" }),
    () => t.saveChart(t.portionChart({ C: t.compactStars }), "chart.svg"),
    () => t.savePage(satellite, "page.html"),
    () => t.writeSnapshot("start.hdf5", satellite),
    () => t.writeTable(satellite.snapshot({ time: 0 }), "start.csv"),
    () => new t.Survey({ until: 1 }),
    () => t.Survey.open("dwarfs.yaml"),
  ];
  return Promise.all(attempts.map(failureOf));
}

export async function main({ isServed, server = isServed ? new URL("/", location.href).href : undefined }) {
  const numbers = { ...(await simulate()), ...(await fitAndChart()), ...(await readFiles(server)) };
  return globalThis.document
    ? { numbers, threads: await watchWorkers(), refusals: await refusals() }
    : { numbers };
}
