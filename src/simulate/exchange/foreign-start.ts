// The particles of another code's run and their integrals: from the model that made them, or from the first snapshot.

import { brief } from "../../base/options.js";
import type { ParticleSet, Vector } from "../../base/particles.js";
import { shiftIds, sortIds } from "../../files/snapshots/ids.js";
import type { Layout } from "../../files/snapshots/layout.js";
import { locate } from "../../files/snapshots/locate.js";
import { openSnapshots } from "../../files/snapshots/open.js";
import { BY_ORDER, type Reading } from "../../files/snapshots/reading.js";
import { gadgetIdShift } from "../../files/snapshots/write/particles.js";
import type { Centre } from "../../measure/centre/centre.js";
import { distanceIn } from "../../measure/shells.js";
import { buildHost, buildModel, buildPortion } from "../../physics/kinds.js";
import type { Model } from "../../physics/models/model.js";
import {
  addActions,
  analyse,
  axisymmetricPart,
  ParticleModel,
} from "../../physics/models/particles/particle-model.js";
import { Satellite } from "../satellite/satellite.js";
import { scatter } from "./given-particles.js";
import { centreOf, type Matched, Matcher } from "./imported-history.js";
import type { Recipe } from "./write-snapshot.js";

export interface Start {
  readonly particles: ParticleSet;
  readonly model: Model;
  readonly matcher: Matcher;
  readonly centre: Centre;
}

/** The satellite whose particles `writeSnapshot` put in an HDF5 file, if that is what the note says. */
export function makerNoted(note: string | undefined): Satellite | undefined {
  const {
    model,
    host,
    lookbackTime = 0,
    resolve,
    particles,
    seed,
    sun,
  } = JSON.parse(note ?? "{}") as Partial<Recipe>;
  if (!model || model.kind === "particles") return undefined;
  // Integrals do not depend on the orbit.
  const start = { position: [0, 0, 0], velocity: [0, 0, 0] };
  const restored = buildModel(model);
  return new Satellite({
    model: restored,
    resolve: typeof resolve === "object" ? buildPortion(resolve, restored) : resolve,
    host: buildHost(host),
    lookbackTime,
    particles,
    seed,
    sun,
    ...start,
  });
}

export async function makerOf(path: string): Promise<{ maker: Satellite; layout: Layout }> {
  const { files, names } = await locate(path);
  const [layout] = await openSnapshots(names[0], { files });
  const maker = makerNoted(layout.note);
  if (maker) return { maker, layout };
  throw new Error(
    `importSatellite: ${path} does not record a model. Only HDF5 that writeSnapshot wrote from a model's satellite does. Give that satellite as madeFrom, or leave madeFrom out.`,
  );
}

export function startFromSnapshot(
  first: Reading,
  origin: Vector,
  options: { scaleRadius?: number; multipoles: number },
): Start {
  const matcher = new Matcher(sortIds(first.ids(), first.path, BY_ORDER), origin);
  const { id } = matcher;
  const matched = matcher.read(first);
  const mass = scatter(first.masses(), matched.places, new Float64Array(id.length));
  const centre = centreOf(matched, mass);
  const { summary, integrals: classical } = analyse(
    first.path,
    { id, mass, phaseSpace: matched.phaseSpace },
    centre,
    options,
  );
  const integrals = addActions(classical, summary, () => {
    const { phaseSpace } = matcher.read(first);
    return { phaseSpace, centre, table: axisymmetricPart(summary, phaseSpace, mass) };
  });
  return {
    particles: { id, mass, integrals },
    model: new ParticleModel({ digest: "", ...summary }),
    matcher,
    centre,
  };
}

/** In the right particles, those that were most bound lie nearest the centre; with another seed there is no such trend. */
function isRelated({ phaseSpace }: Matched, centre: Centre, energy: Float64Array): boolean {
  const distance = distanceIn({ phaseSpace, centre });
  const step = Math.ceil(energy.length / 2000);
  const rows = Array.from({ length: Math.ceil(energy.length / step) }, (_, k) => k * step).filter(
    (row) => distance(row) >= 0,
  );
  const byEnergy = new Map(rows.toSorted((a, b) => energy[b] - energy[a]).map((row, rank) => [row, rank]));
  const squares = rows
    .toSorted((a, b) => distance(a) - distance(b))
    .reduce((total, row, rank) => total + (rank - (byEnergy.get(row) as number)) ** 2, 0);
  // Spearman's correlation.
  return 1 - (6 * squares) / (rows.length ** 3 - rows.length) > 0.3;
}

function haveSameMasses(reading: Reading, { places, extra }: Matched, mass: Float64Array): boolean {
  const masses = reading.masses();
  let alike = 0;
  for (let row = 0; row < places.length; row++)
    if (places[row] >= 0 && Math.abs(masses[row] / mass[places[row]] - 1) < 0.02) alike++;
  return alike >= (places.length - extra) / 2;
}

export function startFromMaker(first: Reading, origin: Vector, maker: Satellite): Start {
  const { id: own, mass, integrals } = maker.history.particles;
  // Tables keep our IDs, and Gadget's formats count from 1.
  const id = shiftIds(own, gadgetIdShift(first.ids()) ? 0 : gadgetIdShift(own));
  const matcher = new Matcher(id, origin);
  const matched = matcher.read(first);
  const refuse = (why: string): Error =>
    new Error(
      `importSatellite: ${first.path} does not seem to come from the satellite given as madeFrom: ${why}. Give the one that made the initial conditions, or leave madeFrom out.`,
    );
  if (matched.missing > id.length / 2)
    throw refuse(`it lacks ${matched.missing} of that satellite's ${id.length} IDs`);
  const ratio = first.hasMasses ? massRatio(first, matched, mass) : 1;
  if (Math.abs(ratio - 1) > 0.01)
    throw refuse(`its particles weigh ${brief(ratio)} times as much, unless its units are wrong`);
  if (first.hasMasses && !haveSameMasses(first, matched, mass))
    throw refuse("most of its particles have other masses, as happens with another seed or another resolve");
  const centre = centreOf(matched, mass, integrals.energy);
  if (!isRelated(matched, centre, integrals.energy))
    throw refuse(
      "the particles that should be most bound are not those near its centre, as happens with another seed",
    );
  return { particles: { id, mass, integrals }, model: maker.model, matcher, centre };
}

/** What the file's particles weigh, against what the same ones weigh in `mass`. */
export function massRatio(reading: Reading, { places }: Matched, mass: Float64Array): number {
  const masses = reading.masses();
  let [now, before] = [0, 0];
  for (let row = 0; row < places.length; row++) {
    if (places[row] < 0) continue;
    now += masses[row];
    before += mass[places[row]];
  }
  return now / before;
}
