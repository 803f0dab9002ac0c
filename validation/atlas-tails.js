// The atlas draws its tails from trials, in linear tides. This repeats a dwarf's typical progenitor as a landed run in
// the host's true force, and compares the two. The trial is repeated on four seeds, to show its shot noise.
// node validation/atlas-tails.js [dwarf...]

import * as t from "../dist/index.js";
import { entriesIn } from "../dist/infer/atlas/atlas.js";
import { ridgeIn, stretchOf } from "../dist/infer/atlas/tails.js";
import { FURTHEST } from "../dist/infer/reconstruct/data.js";
import { DEBRIS_PARTICLES, debrisOrder, seenOnSky } from "../dist/infer/reconstruct/debris.js";
import { DEPROJECTION, trialSettings } from "../dist/infer/reconstruct/design.js";
import { measureRun, surveyOfMembers } from "../dist/infer/reconstruct/full-runs.js";
import { checkReconstructOptions } from "../dist/infer/reconstruct/options.js";
import { tailsField } from "../dist/infer/reconstruct/tails.js";
import { runTrial } from "../dist/simulate/trials/trial.js";

const names = process.argv.length > 2 ? process.argv.slice(2) : ["Crater II", "Antlia II", "Bootes III"];
const worded = ({ brightness, angle }) => `${brightness.toFixed(1)} mag/arcsec² at ${angle.toFixed(0)}°`;

for (const name of names) {
  const { typical } = entriesIn("atlas").find((entry) => entry.name === name),
    settings = checkReconstructOptions({
      dwarf: name,
      particles: 50_000,
      folder: `runs/atlas-tails/${name}`,
    }),
    { dwarf } = settings;
  const { haloMass, scaleRadius, halfLightRadius, expected } = typical;
  const trial = {
    ...typical,
    frequency: Math.sqrt((t.G * haloMass) / scaleRadius ** 3),
    resolve: (DEPROJECTION * halfLightRadius) / scaleRadius,
    debris: debrisOrder(dwarf, typical),
  };
  const grid = { ...trialSettings(settings), times: [0], particles: DEBRIS_PARTICLES };
  const ofTrials = [1, 2, 3, 4].map((seed) =>
    ridgeIn(seenOnSky(dwarf, typical, runTrial({ ...trial, seed }, grid)).lost, stretchOf(dwarf)),
  );
  console.log(
    `${name}. Trials: ${ofTrials.map(worded).join(", ")}; stars lost ${expected.stellarLoss.toFixed(2)}`,
  );

  const survey = surveyOfMembers([typical], settings),
    { phi1, phi2, columns: pixels } = tailsField(dwarf, FURTHEST);
  await t.collectWarnings(async () => {
    await survey.run({ threads: 1 });
    const satellite = await survey.satellite(0),
      { portion, found, miss } = measureRun(satellite, typical, settings);
    const map = t.streamMap(satellite.component(portion), {
      time: "last",
      phi1,
      phi2,
      pixels,
      includeBound: false,
    });
    console.log(
      `  Full run: ${worded(ridgeIn(map, stretchOf(dwarf)))}; stars lost ${found.stellarLoss.toFixed(2)}; it lands ${miss.distance.toFixed(1)} kpc off`,
    );
  });
}
