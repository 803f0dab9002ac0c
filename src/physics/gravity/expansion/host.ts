// Puts a host in the form that assembly/host.ts reads.

import type { Body } from "../../potentials/bodies.js";
import { fieldOf, isSolved, type PotentialTerm, solvedFieldOf } from "../../potentials/fields.js";
import type { HostField } from "../../potentials/host-field.js";
import { G } from "../../../base/units.js";
import { flatteningTableOf, toCubic } from "./flattening-table.js";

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
function tabulateSpheres(terms: readonly PotentialTerm[], table: Float32Array): void {
  const points = new Float64Array(4 * table.length);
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
}

/** Fills in the bodies' tables, in memory from `reserve`. Returns their records. */
export function layOutHost(bodies: readonly Body[], reserve: (length: number) => Float32Array): Float32Array {
  const records = reserve(BODY_LENGTH * bodies.length);
  const words = new Uint32Array(records.buffer, records.byteOffset, records.length);
  for (const [index, { terms }] of bodies.entries()) {
    const constants = discConstants(terms);
    const [spheres, discs] = [SPHERES_LENGTH, constants.length].map(reserve);
    tabulateSpheres(terms, spheres);
    discs.set(constants);
    words.set([spheres.byteOffset, discs.byteOffset, discs.length / 4], BODY_LENGTH * index + 5);
    const flattening = flatteningTableOf(terms);
    if (!flattening) continue;
    const cells = reserve(flattening.cells.length);
    cells.set(flattening.cells);
    words.set([cells.byteOffset, flattening.bits], BODY_LENGTH * index + 8);
  }
  return records;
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
