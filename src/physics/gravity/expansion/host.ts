// Puts a host in the form that assembly/host.ts reads.

import { cachedByContent, remembered } from "../../../base/cache.js";
import { dot, minus } from "../../../base/numerics/vectors.js";
import { G } from "../../../base/units.js";
import { type Body, frameAt } from "../../potentials/bodies.js";
import { type Field, fieldOf, isSolved, type PotentialTerm, solvedFieldOf } from "../../potentials/fields.js";
import { multipoleFieldOf } from "../../potentials/harmonics/field.js";
import type { EvolvingTerm } from "../../potentials/terms.js";
import type { HostField } from "../../potentials/host-field.js";
import { flatteningTable, toCubic, warnIfRough } from "./flattening-table.js";
import { layoutWords, multipoleLayout, type MultipoleLayout, multipoleTable } from "./multipole-table.js";

/** The table covers r² from 2⁻⁴⁰ to 2⁶⁰ kpc². */
export const NEAREST_SQUARED: number = 2 ** -40;
export const FURTHEST_SQUARED: number = 2 ** 60;
/** For each doubling of r². A cubic over so narrow a cell is as exact as float32. */
const CELLS_PER_OCTAVE = 32;
const SPHERES_LENGTH = 4 * (CELLS_PER_OCTAVE * 100 + 1);
/** Of a body's record, in words: its place (3), scale and strength, then the addresses and counts of its tables, and its axes. */
const BODY_LENGTH = 24;
const [SPHERES, FLATTENING, MULTIPOLES, IS_TURNED, AXES] = [5, 8, 10, 12, 13];
/** Of a body that evolves: the address of two frames' tables, and the index of the first. The kernel reads neither. */
const [FRAMES, FIRST_FRAME] = [22, 23];

/** Whether the term is a disc, which has a formula of its own. Every other kind must be spherical, or have a monopole. */
function isDisc(term: PotentialTerm): term is Extract<PotentialTerm, { kind: "miyamotoNagai" }> {
  return term.kind === "miyamotoNagai";
}

/** GM, a, b² and a blank for each. */
function discConstants(terms: readonly PotentialTerm[]): number[] {
  return terms.filter(isDisc).flatMap((disc) => [G * disc.mass, disc.scaleLength, disc.scaleHeight ** 2, 0]);
}

function sphereOf(term: PotentialTerm): Pick<Field, "addAccelerations"> {
  if (term.kind === "multipole") return multipoleFieldOf(term).monopole;
  return isSolved(term) ? solvedFieldOf(term).monopole : fieldOf(term);
}

/** About the pull of the terms at a radius, for judging errors: a disc counts with its pull along x. */
function meanPullOf(terms: readonly PotentialTerm[]): (radius: number) => number {
  const spheres = terms.map(sphereOf);
  return (radius) => {
    const pull = new Float64Array(3);
    for (const sphere of spheres) sphere.addAccelerations(Float64Array.of(radius, 0, 0), pull);
    return pull[0];
  };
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
  for (const term of terms) if (!isDisc(term)) sphereOf(term).addAccelerations(points, pulls);
  const cubics = Float64Array.from(table, (_, at) => -pulls[4 * at] / points[4 * at]);
  for (let at = 0; at < table.length; at += 4) toCubic(cubics, at, 1);
  table.set(cubics);
  return table;
}

/** With finer cells if the coarser miss by over 0.02%. */
function staticMultipoles(terms: readonly PotentialTerm[]): Multipoles | undefined {
  const own = terms.filter((term) => term.kind === "multipole");
  for (let bits = 4; ; bits++) {
    const layout = multipoleLayout(own, bits),
      table = layout && multipoleTable(own, layout, meanPullOf(terms));
    if (!table || table.error < 2e-4 || bits === 6)
      return table && { ...table, words: layoutWords(layout, table.orders) };
  }
}

interface Multipoles {
  readonly cells: Float32Array;
  readonly words: Int32Array;
  readonly error?: number;
}

/** A survey, or a landing, starts many runs in one host. */
const bodyTables = cachedByContent(8, (terms: readonly PotentialTerm[]) => ({
  spheres: tabulateSpheres(terms),
  discs: Float32Array.from(discConstants(terms)),
  flattening: flatteningTable(terms),
  multipoles: staticMultipoles(terms),
}));

/** A frame's spheres and then its multipoles. Those of a body are blended at every step, so their cells are coarse. */
class FrameTables {
  private readonly layout: MultipoleLayout | undefined;
  private readonly made = new Map<number, { values: Float32Array; orders: ArrayLike<number> }>();

  constructor(private readonly term: EvolvingTerm) {
    this.layout = multipoleLayout(term.frames, 3);
  }

  at(index: number): { values: Float32Array; orders: ArrayLike<number> } {
    return remembered(this.made, index, () => {
      const frame = [this.term.frames[index]];
      const { cells = [], orders = [] } = this.layout
        ? multipoleTable(frame, this.layout, meanPullOf(frame))
        : {};
      const values = new Float32Array(SPHERES_LENGTH + cells.length);
      values.set(tabulateSpheres(frame));
      values.set(cells, SPHERES_LENGTH);
      return { values, orders };
    });
  }

  /** For any blend of a frame and the next. */
  wordsAt(index: number): Int32Array | undefined {
    const [{ orders }, next] = [this.at(index), this.at(index + 1)];
    return (
      this.layout &&
      layoutWords(
        this.layout,
        Array.from(orders, (order, cell) => Math.max(order, next.orders[cell])),
      )
    );
  }
}

const frameTables = new WeakMap<EvolvingTerm, FrameTables>();
const framesOf = (term: EvolvingTerm): FrameTables =>
  remembered(frameTables, term, () => new FrameTables(term));

/** Has `store` copy the bodies' tables into the kernel's memory, and then their records, which it returns. */
export function layOutHost(
  bodies: readonly Body[],
  store: (values: Float32Array) => Float32Array,
): Float32Array {
  const words = new Uint32Array(BODY_LENGTH * bodies.length);
  const addressOf = ({ buffer }: Float32Array | Int32Array): number =>
    store(new Float32Array(buffer)).byteOffset;
  for (const [index, { terms, evolution, axesAt }] of bodies.entries()) {
    const record = words.subarray(BODY_LENGTH * index);
    record[IS_TURNED] = Number(axesAt !== undefined);
    if (evolution) {
      const { values } = framesOf(evolution).at(0),
        layout = framesOf(evolution).wordsAt(0);
      record[SPHERES] = addressOf(values);
      if (layout) record.set([record[SPHERES] + 4 * SPHERES_LENGTH, addressOf(layout)], MULTIPOLES);
      record.set([addressOf(new Float32Array(2 * values.length)), evolution.frames.length], FRAMES);
      continue;
    }
    const { spheres, discs, flattening, multipoles } = bodyTables(terms);
    record.set([addressOf(spheres), addressOf(discs), discs.length / 4], SPHERES);
    if (flattening) record.set([addressOf(flattening.cells), flattening.bits], FLATTENING);
    if (multipoles) record.set([addressOf(multipoles.cells), addressOf(multipoles.words)], MULTIPOLES);
    for (const table of [flattening, multipoles]) if (table) warnIfRough(table);
  }
  return store(new Float32Array(words.buffer));
}

export const bodyCount = (records: Float32Array): number => records.length / BODY_LENGTH;

/** The kernel's own. */
type Blend = (table: number, first: number, second: number, share: number, bytes: number) => void;

/** Fills the tables of a body that evolves, from the frames on either side of a time. */
function blendFrames(record: Uint32Array, term: EvolvingTerm, time: number, blend: Blend): void {
  const [index, share] = frameAt(term, time),
    frames = framesOf(term),
    { byteLength } = frames.at(index).values;
  if (record[FIRST_FRAME] !== index) {
    record[FIRST_FRAME] = index;
    for (const k of [0, 1])
      new Float32Array(record.buffer, record[FRAMES] + k * byteLength).set(frames.at(index + k).values);
    new Int32Array(record.buffer, record[MULTIPOLES + 1]).set(frames.wordsAt(index) ?? []);
  }
  blend(record[SPHERES], record[FRAMES], record[FRAMES] + byteLength, share, byteLength);
}

/** Tells the kernel where the expansion's `centre` is in each body at a time, and how that body is scaled, turned and shaped then. */
export function placeBodies(
  records: Float32Array,
  host: HostField,
  centre: Float64Array,
  time: number,
  blend: Blend,
): void {
  const { centres } = host.at(time);
  for (let index = 0, at = 0; index < centres.length; index++, at += BODY_LENGTH) {
    const body = host.bodies[index],
      scale = 1 / body.sizeAt(time),
      axes = body.axesAt?.(time),
      offset = minus([centre[0], centre[1], centre[2]], centres[index]);
    for (let axis = 0; axis < 3; axis++)
      records[at + axis] = (axes ? dot(axes[axis], offset) : offset[axis]) * scale;
    records[at + 3] = scale;
    records[at + 4] = body.massAt(time) * scale * scale;
    if (axes) records.set(axes.flat(), at + AXES);
    if (body.evolution)
      blendFrames(new Uint32Array(records.buffer, records.byteOffset + 4 * at), body.evolution, time, blend);
  }
}
