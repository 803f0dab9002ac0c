// Fits three real streams, lands a full run of each best fit, and holds that run against the track. It also draws
// the figures of docs/fitting-streams.md. The tracks are those of galstreams 1.2.1 (Mateu 2023).
//
//   node validation/real-streams.js FOLDER_OF_TRACKS [Sagittarius|"Palomar 5"|"Tucana III"]
//
// Sagittarius has the progenitor of Vasiliev, Belokurov & Erkal 2021, King stars in a cored halo of 3.8·10⁹ M☉, in
// milkyWayWithLmc(). Its distance and proper motion, hostMass, axisRatio and lmcMass are free, and the axis ratio comes
// out as 1.09 ± 0.10. The figure is of a full run within 2σ of the fit (hostMass 1.04, axisRatio 1.21, an LMC of
// 2.4·10¹¹ M☉), which lands 0.05° and 1.8 km/s from its aim. The track's great circle passes 1.5° from the dwarf
// itself. Both proper motions are within the observed widths over 220°. The stream moves too fast by 0.8 mas/yr near φ1
// = −70°, and most at the end of the leading arm. It is too far at the end of the trailing arm, and 7 kpc too near at
// φ1 = 15°.
//
// Palomar 5 has a free distance and proper motion in mwPotential2014(). The same cluster is then run with a bar of 10¹⁰
// M☉ at 39 km/s/kpc, which ends its leading tail at φ1 = 4°. That run lands 1.1° and 11 km/s from its aim.
//
// Tucana III has a free distance, proper motion and mass of the LMC.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as t from "../dist/index.js";
import { sagittarius } from "../test/support/mock-streams.js";

const [folder, only] = process.argv.slice(2);
if (!folder) throw new Error("Give the folder that holds the tracks.");

const processorSeconds = () => Math.round((process.cpuUsage().user + process.cpuUsage().system) / 1e6);
const edgesOver = (from, to, step) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, k) => from + k * step);

async function fitted(options) {
  const start = processorSeconds(),
    result = await t.fitStream({ ...options, threads: 1 });
  console.log(
    `${result.summary}\n${result.runs} runs from ${result.lookbackTime} Gyr ago, in ${processorSeconds() - start} s`,
  );
  return result;
}

async function landed(options, { today, host, lookbackTime, frame }, landing, edges) {
  const run = await t.land({ model: options.model, today, host, lookbackTime, threads: 1, ...landing });
  console.log("The full run misses by", t.arrivalOffset(run, today, { time: "last" }));
  const stars = options.portion ? run.component(options.portion) : run.total,
    track = t.streamTrack(stars, { time: "last", frame, edges }),
    observed = t.streamCoordinates(options.track, { frame });
  compare(track, observed, edges);
  return { stars, track, observed };
}

async function fitAndLand(options, landing, edges) {
  const result = await fitted(options);
  return { result, ...(await landed(options, result, landing, edges)) };
}

/** The run less the observed track, at the track's nearest point to the middle of each bin. */
function compare(track, observed, edges) {
  const points = observed.objects();
  const rows = track.objects().flatMap((bin) => {
    const [near] = points.toSorted((a, b) => Math.abs(a.phi1 - bin.phi1) - Math.abs(b.phi1 - bin.phi1));
    if (Math.abs(near.phi1 - bin.phi1) > (edges[1] - edges[0]) / 4) return [];
    const offsets = ["phi2", "distance", "pmPhi1", "pmPhi2"].map((name) => [name, bin[name] - near[name]]);
    return [[["phi1", bin.phi1], ["width", bin.width], ["particles", bin.effectiveParticles], ...offsets]];
  });
  console.table(
    rows.map((row) => Object.fromEntries(row.map(([name, value]) => [name, Number(value.toFixed(2))]))),
  );
}

const save = (chart, name) =>
  t.saveChart(chart, fileURLToPath(new URL(`../docs/${name}`, import.meta.url)), { scale: 1.2 });
const panels = (track, ...names) =>
  track.select(
    "phi1",
    "effectiveParticles",
    names.flatMap((name) => [name, `${name}Error`]),
  );

const STREAMS = {
  async Sagittarius() {
    const frame = "Sagittarius",
      { model, portion } = sagittarius();
    const { result, stars, track, observed } = await fitAndLand(
      {
        track: await t.readTable(join(folder, "Sagittarius.antoja2020.ecsv")),
        ...{ frame, model, portion, host: t.milkyWayWithLmc(), today: "Sagittarius", lookbackTime: 3 },
        free: ["distance", "pmRa", "pmDec", "hostMass", "axisRatio", "lmcMass"],
        priors: { distance: { error: 1.8 }, pmRa: { error: 0.05 }, pmDec: { error: 0.05 } },
      },
      { friction: true, resolve: portion, particles: 60_000, tolerance: { distance: 0.23 } },
      edgesOver(-140, 140, 10),
    );
    console.table(result.massProfile.objects());
    const map = t.streamMap(stars, { time: "last", frame, phi1: [-150, 150], phi2: [-30, 30] }),
      shown = panels(track, "phi2", "distance", "pmPhi1", "pmPhi2");
    const charts = [
      t.streamMapChart(map, { width: 640, limit: 32 }),
      t.streamTrackChart(shown, { observed }),
    ];
    await save(t.chartGrid(charts, { columns: 1 }), "sagittarius.png");
  },

  async "Palomar 5"() {
    // The bar takes the place of the bulge, and of as much of the disc as keeps the mass.
    const shape = t.potentialFromDensity({
      density: (x, y, z) => Math.exp(-((x / 2.2) ** 2) - (y / 0.9) ** 2 - (z / 0.6) ** 2),
      mass: 1e10,
    });
    const { characteristicMass, scaleRadius } = t.mwPotential2014().terms.find(({ kind }) => kind === "nfw");
    const barred = t
      .rotating(shape, { patternSpeed: -39, angle: -27 })
      .plus(
        t.miyamotoNagaiPotential({ mass: 6.27e10, scaleLength: 3, scaleHeight: 0.28 }),
        t.nfwPotential({ characteristicMass, scaleRadius }),
      );
    const options = {
      track: await t.readTable(join(folder, "Pal5.pricewhelan2019.ecsv")),
      ...{
        frame: "Palomar 5",
        model: t.king({ mass: 3e4, halfMassRadius: 0.025, centralDepth: 4 }),
        lookbackTime: 3,
      },
      today: { ra: 229.022, dec: -0.112, distance: 20.6, pmRa: -2.74, pmDec: -2.65, radialVelocity: -58.6 },
      ...{ free: ["distance", "pmRa", "pmDec"], friction: false, particles: 4000 },
      priors: { distance: { error: 1 }, pmRa: { error: 0.06 }, pmDec: { error: 0.06 } },
    };
    const result = await fitted({ ...options, host: t.mwPotential2014() }),
      tracks = {};
    let observed;
    for (const [label, host] of Object.entries({ "no bar": t.mwPotential2014(), bar: barred })) {
      console.log(label);
      const landing = { particles: 10_000, tolerance: { distance: 0.1, speed: 2 }, maxRuns: 4 },
        found = await landed(options, { ...result, host }, landing, edgesOver(-15, 7.5, 1.5));
      tracks[label] = panels(found.track, "phi2", "distance", "pmPhi1", "pmPhi2");
      ({ observed } = found);
    }
    await save(t.streamTrackChart(tracks, { observed }), "palomar-5.png");
  },

  async "Tucana III"() {
    const { stars } = await fitAndLand(
      {
        track: await t.readTable(join(folder, "TucanaIII.shipp2019.ecsv")),
        quantities: ["phi2", "pmPhi1", "pmPhi2"],
        ...{ frame: "Tucana III", model: t.king({ mass: 2e4, halfMassRadius: 0.025 }), lookbackTime: 1.5 },
        ...{
          host: t.milkyWayWithLmc(),
          today: "Tucana III",
          friction: false,
          particles: 4000,
          edges: edgesOver(-2, 2.2, 0.6),
        },
        free: ["distance", "pmRa", "pmDec", "lmcMass"],
        priors: { distance: { error: 1.1 }, pmRa: { error: 0.036 }, pmDec: { error: 0.039 } },
      },
      { particles: 10_000, tolerance: { distance: 0.05, speed: 1 } },
      edgesOver(-2, 2, 0.5),
    );
    const [west, east] = t
      .streamTrack(stars, { time: "last", frame: "Tucana III", edges: [-2, 0, 2] })
      .objects();
    const error = Math.hypot(west.radialVelocityError, east.radialVelocityError) / 2;
    console.log(
      `Velocity gradient: ${((east.radialVelocity - west.radialVelocity) / 2).toFixed(2)} ± ${error.toFixed(2)} km/s a degree`,
    );
  },
};

for (const [name, work] of Object.entries(STREAMS)) {
  if (only && name !== only) continue;
  console.log(`\n${name}`);
  await work();
}
