// Puts a host in the form that assembly/host.ts reads.

import { cachedByContent } from "../../../base/cache.js";
import { G } from "../../../base/units.js";
import type { Body } from "../../potentials/bodies.js";
import { fieldOf, isSolved, type PotentialTerm, solvedFieldOf } from "../../potentials/fields.js";
import type { HostField } from "../../potentials/host-field.js";
import { flatteningTable, toCubic, warnIfRough } from "./flattening-table.js";

/** The table covers r² from 2⁻⁴⁰ to 2⁶⁰ kpc². */
export const NEAREST_SQUARED: number = 2 ** -40;
export const FURTHEST_SQUARED: number = 2 ** 60;
/** For each doubling of r². A cubic over so narrow a cell is as exact as float32. */
const CELLS_PER_OCTAVE = 32;
const SPHERES_LENGTH = 4 * (CELLS_PER_OCTAVE * 100 + 1);
/** Of a body's record, in words: its place (3), scale and strength, then the addresses and counts of its tables. */
const BODY_LENGTH = 12;

/** Whether the term is a disc, which has a formula of its own. Every other kind must be spherical, or solved as a monopole and a flattening. */
function isDisc(term: PotentialTerm): term is Extract<PotentialTerm, { kind: "miyamotoNagai" }> {
  return term.kind === "miyamotoNagai";
}

/** GM, a, b² and a blank for each. */
function discConstants(terms: readonly PotentialTerm[]): number[] {
  return terms.filter(isDisc).flatMap((disc) => [G * disc.mass, disc.scaleLength, disc.scaleHeight ** 2, 0]);
}

/** For each cell, the cubic in t through the spherical terms' pull over distance at t = 0, ¼, ¾ and 1. */
function tabulateSpheres(terms: readonly PotentialTerm[]): Float32Array {
  const table = new Float32Array(SPHERES_LENGTH),
    points = new Float64Array(4 * table.length);
  for (let at = 0; at < table.length; at++) {
    const cell = at >> 2,
      place = (cell % CELLS_PER_OCTAVE) + [0, 0.25, 0.75, 1][at & 3];
    points[4 * at] = Math.sqrt(
      NEAREST_SQUARED * 2 ** Math.floor(cell / CELLS_PER_OCTAVE) * (1 + place / CELLS_PER_OCTAVE),
    );
  }
  const pulls = new Float64Array(points.length);
  for (const term of terms)
    if (!isDisc(term))
      (isSolved(term) ? solvedFieldOf(term).monopole : fieldOf(term)).addAccelerations(points, pulls);
  const cubics = Float64Array.from(table, (_, at) => -pulls[4 * at] / points[4 * at]);
  for (let at = 0; at < table.length; at += 4) toCubic(cubics, at, 1);
  table.set(cubics);
  return table;
}

/** A survey, or a landing, starts many runs in one host. */
const bodyTables = cachedByContent(6, (terms: readonly PotentialTerm[]) => ({
  spheres: tabulateSpheres(terms),
  discs: Float32Array.from(discConstants(terms)),
  flattening: flatteningTable(terms),
}));

/** Has `store` copy the bodies' tables into the kernel's memory, and then their records, which it returns. */
export function layOutHost(
  bodies: readonly Body[],
  store: (values: Float32Array) => Float32Array,
): Float32Array {
  const words = new Uint32Array(BODY_LENGTH * bodies.length);
  for (const [index, { terms }] of bodies.entries()) {
    const { spheres, discs, flattening } = bodyTables(terms),
      at = BODY_LENGTH * index;
    words.set([store(spheres).byteOffset, store(discs).byteOffset, discs.length / 4], at + 5);
    if (!flattening) continue;
    warnIfRough(flattening);
    words.set([store(flattening.cells).byteOffset, flattening.bits], at + 8);
  }
  return store(new Float32Array(words.buffer));
}

export const bodyCount = (records: Float32Array): number => records.length / BODY_LENGTH;

/** Tells the kernel where the expansion's `centre` is in each body at a time, and how that body is scaled then. */
export function placeBodies(
  records: Float32Array,
  host: HostField,
  centre: Float64Array,
  time: number,
): void {
  const { centres } = host.at(time);
  for (let index = 0, at = 0; index < centres.length; index++, at += BODY_LENGTH) {
    const body = host.bodies[index],
      scale = 1 / body.sizeAt(time);
    for (let axis = 0; axis < 3; axis++) records[at + axis] = (centre[axis] - centres[index][axis]) * scale;
    records[at + 3] = scale;
    records[at + 4] = body.massAt(time) * scale * scale;
  }
}
