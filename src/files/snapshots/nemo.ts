// NEMO's structured binary files, as gyrfalcON writes them too. An item is a magic number, a type, a tag, the
// dimensions if it is plural, and its data; "(" and ")" items enclose sets. One file may hold many snapshots.

import { fromUtf8, lettersOf, viewOf } from "../../base/bytes.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { BinaryFile, type NumberType, sizeOf } from "./binary.js";
import { counted, damaged, lacks, truncated } from "./faults.js";
import type { Field, Layout, OpenOptions, Section } from "./layout.js";
import { completeUnits, type UnitHints, type UnitScales } from "./units.js";

const [SINGULAR, PLURAL] = [0x0992, 0x0b92];
const BYTES: Record<string, number> = {
  a: 1,
  c: 1,
  b: 1,
  s: 2,
  h: 2,
  i: 4,
  f: 4,
  l: 8,
  d: 8,
  "(": 0,
  ")": 0,
  "[": 0,
  "]": 0,
};
const NUMBER_TYPES: Record<string, NumberType> = { i: "u4", l: "u8", f: "f4", d: "f8" };
/** Holds the magic number, the type, a tag of 65 letters and nine dimensions. */
const LONGEST_HEAD = 128;
const CARTESIAN = 1;

const LONGEST_HISTORY = 2 ** 16;
const KPC_AND_GYR = { length: 1, velocity: GYR_PER_KPC_PER_KMS };

/**
 * The history holds the command line of each program that the particles passed through. gyrfalcON's may set Newton's
 * constant, and that of falcON's model makers may choose kpc and Gyr, which holds until the particles are rescaled.
 */
function unitsOf(history: readonly string[]): UnitHints {
  const constants = history.flatMap((line) => /\sGrav=(\S+)/.exec(line)?.[1] ?? []).map(Number);
  const G = constants.findLast((constant) => constant > 0) ?? 1;
  const inGyr = completeUnits(KPC_AND_GYR, G) as UnitScales;
  if (G === 1) {
    const makers = history.filter((line) => /^(\S*\/)?(mk\w+|snapscale|snapvirial)\s/.test(line));
    const isStated = makers.length > 0 && makers.every((line) => /\sWD_units=[1tTyY]/.test(line));
    return {
      stated: isStated ? inGyr : undefined,
      G,
      convention: inGyr,
      owner: "gyrfalcON, with G = 1 in kpc and Gyr",
    };
  }
  // Such a G is usually meant for kpc, a power of ten of M☉, and either Gyr or km/s.
  const inKms = completeUnits({ length: 1, velocity: 1 }, G) as UnitScales;
  const oddness = ({ mass }: UnitScales): number => Math.abs(Math.log10(mass) - Math.round(Math.log10(mass)));
  const convention = oddness(inKms) < oddness(inGyr) ? inKms : inGyr;
  return { G, convention, owner: `gyrfalcON, with this run's G = ${G} and lengths in kpc` };
}

interface Item {
  readonly type: string;
  readonly tag: string;
  readonly shape: readonly number[];
  /** Where its data begin and end. */
  readonly offset: number;
  readonly end: number;
}

function itemAt(file: BinaryFile, at: number): Item {
  const head = file.peek(at, LONGEST_HEAD);
  let used = 0;
  const take = (length: number): number => {
    if (length > 0 && used + length <= head.length) return (used += length) - length;
    throw head.length < LONGEST_HEAD
      ? truncated(file.path, "it ends inside an item")
      : damaged(file.path, `the item at byte ${at} has no end`);
  };
  const whole = (bytes: number): number =>
    viewOf(head)[bytes === 2 ? "getUint16" : "getUint32"](take(bytes), file.isLittleEndian);
  const word = (): string => lettersOf(head.subarray(take(head.indexOf(0, used) + 1 - used), used - 1));
  const magic = whole(2),
    type = word();
  if ((magic !== SINGULAR && magic !== PLURAL) || !Object.hasOwn(BYTES, type))
    throw damaged(file.path, `there is no NEMO item at byte ${at}`);
  const tag = ")]".includes(type) ? "" : word();
  const shape: number[] = [];
  if (magic === PLURAL) for (let length = whole(4); length !== 0; length = whole(4)) shape.push(length);
  const end = at + used + shape.reduce((all, length) => all * length, BYTES[type]);
  file.require(end, `its item ${tag} of ${counted(shape[0] ?? 1)} entries`);
  return { type, tag, shape, offset: at + used, end };
}

/** The items of each snapshot that has particles, by their path, such as "Particles/Mass". Fills `history` on the way. */
function* snapshotsIn(file: BinaryFile, history: string[]): Generator<Map<string, Item>> {
  const open: string[] = [];
  let items = new Map<string, Item>();
  for (let at = 0; at < file.size;) {
    const item = itemAt(file, at);
    at = item.end;
    if (item.tag === "History" && history.length < 1024)
      history.push(
        fromUtf8(file.peek(item.offset, Math.min(item.end - item.offset, LONGEST_HISTORY))).replaceAll(
          "\0",
          "",
        ),
      );
    else if ("([".includes(item.type)) open.push(item.tag);
    else if (!")]".includes(item.type)) items.set([...open.slice(1), item.tag].join("/"), item);
    else if (open.pop() === "SnapShot") {
      if ([...items.keys()].some((key) => key.startsWith("Particles/"))) yield items;
      items = new Map();
    }
  }
  if (open.length > 0) throw truncated(file.path, `it ends inside the set ${open.at(-1)}`);
}

function sectionOf(file: BinaryFile, items: Map<string, Item>, earlier?: Section): Section {
  const { path } = file;
  const scalar = (key: string): number | undefined => scalarOf(file, items.get(key));
  const count = scalar("Parameters/Nobj") ?? scalar("Parameters/NBody") ?? 0;
  const system = scalar("Particles/CoordSystem");
  if (system !== undefined && system >> 16 !== CARTESIAN) {
    throw new Error(`${path} is not in Cartesian coordinates. Convert it with NEMO's snaptrans.`);
  }
  /** A row of the item holds `values` numbers, of which the field takes `width`, from number `skip` on. */
  const field = (
    tag: string,
    values: number,
    width: number = values,
    skip: number = 0,
  ): Field | undefined => {
    const item = items.get(`Particles/${tag}`);
    if (!item) return undefined;
    const type = NUMBER_TYPES[item.type];
    if (!type) throw new Error(`${path} stores ${tag} in half precision. Convert it with NEMO's csf.`);
    if (item.end - item.offset !== count * values * sizeOf(type)) {
      throw damaged(
        path,
        `it counts ${counted(count)} particles in three dimensions, but ${tag} has the shape ${item.shape.join(" × ")}`,
      );
    }
    return file.field({
      offset: item.offset + skip * sizeOf(type),
      type,
      width,
      stride: values * sizeOf(type),
    });
  };
  const position = field("PhaseSpace", 6, 3) ?? field("Position", 3),
    velocity = field("PhaseSpace", 6, 3, 3) ?? field("Velocity", 3);
  if (!position) throw lacks(path, "positions", "a snapshot has neither PhaseSpace nor Position");
  if (!velocity) throw lacks(path, "velocities", "a snapshot has neither PhaseSpace nor Velocity");
  // Codes may write what does not change in the first snapshot alone.
  const inherited = earlier?.count === count ? earlier : undefined;
  return {
    type: 1,
    count,
    position,
    velocity,
    mass: field("Mass", 1) ?? inherited?.mass,
    id: field("Key", 1) ?? inherited?.id,
  };
}

/** falcON puts its sink particles first, and then the gas. They get Gadget's types for black holes and gas. */
function byType(file: BinaryFile, items: Map<string, Item>, whole: Section): Section[] {
  const [sinks, gas] = ["NSink", "NGas"].map((tag) => scalarOf(file, items.get(`Parameters/${tag}`)) ?? 0);
  if (sinks + gas > whole.count)
    throw damaged(file.path, `it counts more gas and sink particles than its ${counted(whole.count)} in all`);
  const part = (type: number, start: number, end: number): Section => {
    const from = (field: Field): Field => ({
      ...field,
      read: (first, rows) => field.read(start + first, rows),
    });
    const { position, velocity, id, mass } = whole;
    return {
      type,
      count: end - start,
      position: from(position),
      velocity: from(velocity),
      id: id && from(id),
      mass: typeof mass === "object" ? from(mass) : mass,
    };
  };
  return [part(5, 0, sinks), part(0, sinks, sinks + gas), part(1, sinks + gas, whole.count)].filter(
    ({ count }) => count > 0,
  );
}

function scalarOf(file: BinaryFile, item: Item | undefined): number | undefined {
  const type = item && NUMBER_TYPES[item.type];
  return type && Number(file.field({ offset: item.offset, type }).read(0, 1)[0]);
}

/** Nothing if the file does not begin as NEMO's do. */
export function openNemo(path: string, start: Uint8Array, { files }: OpenOptions): Layout[] | undefined {
  const isMagic = (value: number): boolean => value === SINGULAR || value === PLURAL;
  if (
    start.length < 4 ||
    start[3] !== 0 ||
    !(isMagic(viewOf(start).getUint16(0, true)) || isMagic(viewOf(start).getUint16(0)))
  )
    return undefined;
  const file = new BinaryFile(files, path, isMagic(viewOf(start).getUint16(0, true)));
  const layouts: Layout[] = [];
  const history: string[] = [];
  let whole: Section | undefined, units: UnitHints | undefined;
  for (const items of snapshotsIn(file, history)) {
    whole = sectionOf(file, items, whole);
    const sections = byType(file, items, whole);
    layouts.push({
      path,
      format: "nemo",
      time: scalarOf(file, items.get("Parameters/Time")),
      sections,
      units: (units ??= unitsOf(history)),
    });
  }
  if (layouts.length === 0) throw new Error(`${path} is a NEMO file, but holds no snapshot with particles.`);
  return layouts;
}
