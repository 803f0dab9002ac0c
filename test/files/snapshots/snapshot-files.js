// Builds other codes' files byte by byte, from each format's description and without the library's writers.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

const SETTERS = {
  u2: ["setUint16", 2],
  u4: ["setUint32", 4],
  u8: ["setBigUint64", 8],
  f4: ["setFloat32", 4],
  f8: ["setFloat64", 8],
};

export function pack(type, values, little = true) {
  const [setter, size] = SETTERS[type];
  const view = new DataView(new ArrayBuffer(size * values.length));
  values.forEach((value, i) => view[setter](size * i, type === "u8" ? BigInt(value) : value, little));
  return Buffer.from(view.buffer);
}

export function save(folder, name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** Rows `id x y z vx vy vz mass type`, in numbers that single precision holds exactly. */
export const someParticles = (counts, firstId = 1) =>
  counts
    .flatMap((count, type) => Array.from({ length: count }, () => type))
    .map((type, i) => ({
      id: firstId + 3 * i,
      x: i - 2.5,
      y: 2 - i / 4,
      z: ((i * i) % 7) - 3,
      vx: 10 - i,
      vy: i / 8 - 1,
      vz: (i % 3) - 1.5,
      mass: (type + 1) / 4,
      type,
    }));

const positions = (rows) => rows.flatMap(({ x, y, z }) => [x, y, z]);
const velocities = (rows) => rows.flatMap(({ vx, vy, vz }) => [vx, vy, vz]);
export const countsOf = (rows, types = 6) =>
  Array.from({ length: types }, (_, type) => rows.filter((row) => row.type === type).length);

/** `inHeader` lists the types whose mass is in the header. With `newHeader` that is Gadget-4's, for three types. */
export function gadgetFile(rows, options = {}) {
  const {
    little = true,
    labelled = false,
    float = "f4",
    id = "u4",
    inHeader = [],
    time = 0,
    files = 1,
    leaveOut = [],
    newHeader = false,
  } = options;
  const {
    counts = countsOf(rows, newHeader ? 3 : 6),
    totals = counts,
    redshift = 0,
    cosmology = [0, 0, 0, 0],
  } = options;
  const put = (type, values) => pack(type, values, little);
  const masses = counts.map((_, type) =>
    inHeader.includes(type) ? (rows.find((row) => row.type === type)?.mass ?? 0) : 0,
  );
  const header = newHeader
    ? Buffer.concat([
        put("u8", [...counts, ...totals]),
        put("f8", [...masses, time, redshift, 0]),
        put("u4", [files, 0]),
        put("u8", [0, 0]),
      ])
    : Buffer.concat(
        [
          put("u4", counts),
          put("f8", [...masses, time, redshift]),
          put("u4", [0, 0, ...totals, 0, files]),
          put("f8", cosmology),
        ],
        256,
      );
  const blocks = {
    HEAD: header,
    POS: put(float, positions(rows)),
    VEL: put(float, velocities(rows)),
    ID: put(
      id,
      rows.map((row) => row.id),
    ),
    MASS: put(
      float,
      rows.filter(({ type }) => !inHeader.includes(type)).map(({ mass }) => mass),
    ),
  };
  const framed = (bytes) => [put("u4", [bytes.length]), bytes, put("u4", [bytes.length])];
  const label = (name, bytes) =>
    labelled ? framed(Buffer.concat([Buffer.from(name.padEnd(4)), put("u4", [bytes.length + 8])])) : [];
  return Buffer.concat(
    Object.entries(blocks).flatMap(([name, bytes]) =>
      bytes.length === 0 || leaveOut.includes(name) ? [] : [...label(name, bytes), ...framed(bytes)],
    ),
  );
}

export function tipsyFile(
  rows,
  { little = false, padded = true, position = "f4", velocity = "f4", time = 0 } = {},
) {
  const put = (type, values) => pack(type, values, little);
  const [gas, dark, , , stars] = countsOf(rows);
  const records = rows.flatMap((row) => [
    put("f4", [row.mass]),
    put(position, positions([row])),
    put(velocity, velocities([row])),
    put("f4", Array({ 0: 5, 1: 2, 4: 4 }[row.type]).fill(99)),
  ]);
  return Buffer.concat([
    put("f8", [time]),
    put("u4", [rows.length, 3, gas, dark, stars, ...(padded ? [0] : [])]),
    ...records,
  ]);
}

/** `snapshots` are `{ time, rows, items, counts }`, where `items` names what goes in the set Particles. */
export function nemoFile(snapshots, { little = true, float = "f8", history = [] } = {}) {
  const put = (type, values) => pack(type, values, little);
  const item = (type, tag, values, shape) => [
    put("u2", [shape ? 0x0b92 : 0x0992]),
    Buffer.from(`${{ u4: "i", f4: "f", f8: "d" }[type]}\0${tag}\0`),
    put("u4", shape ? [...shape, 0] : []),
    put(type, values),
  ];
  const set = (tag, ...parts) => [
    put("u2", [0x0992]),
    Buffer.from(`(\0${tag}\0`),
    ...parts.flat(),
    put("u2", [0x0992]),
    Buffer.from(")\0"),
  ];
  const commands = history.flatMap((line) => [
    put("u2", [0x0b92]),
    Buffer.from("c\0History\0"),
    put("u4", [line.length + 1, 0]),
    Buffer.from(`${line}\0`),
  ]);
  return Buffer.concat(
    commands.concat(
      snapshots.flatMap(({ time, rows, items = ["Mass", "PhaseSpace"], counts = {} }) => {
        const count = rows.length;
        const all = {
          Mass: item(
            float,
            "Mass",
            rows.map(({ mass }) => mass),
            [count],
          ),
          PhaseSpace: item(
            float,
            "PhaseSpace",
            rows.flatMap((row) => [...positions([row]), ...velocities([row])]),
            [count, 2, 3],
          ),
          Position: item(float, "Position", positions(rows), [count, 3]),
          Velocity: item(float, "Velocity", velocities(rows), [count, 3]),
          Key: item(
            "u4",
            "Key",
            rows.map(({ id }) => id),
            [count],
          ),
        };
        const parameters = set(
          "Parameters",
          item("u4", "Nobj", [count]),
          item(float, "Time", [time]),
          ...Object.entries(counts).map(([tag, value]) => item("u4", tag, [value])),
        );
        return set(
          "SnapShot",
          parameters,
          set("Particles", item("u4", "CoordSystem", [0x10302]), ...items.map((name) => all[name])),
        );
      }),
    ),
  );
}

/** `groups` and `onDatasets` hold the attributes of each group and dataset; the header's counts are filled in. */
export async function hdf5File(
  folder,
  name,
  rows,
  { groups = {}, onDatasets = {}, leaveOut = [], compressed = false } = {},
) {
  const library = await import("h5wasm/node");
  await library.ready;
  const file = new library.File(join(folder, name), "w");
  const counts = Uint32Array.from(countsOf(rows));
  for (const [title, attributes] of Object.entries({
    ...groups,
    Header: { NumPart_ThisFile: counts, NumPart_Total: counts, Time: 0, ...groups.Header },
  })) {
    const group = file.create_group(title);
    for (const [key, value] of Object.entries(attributes))
      group.create_attribute(key, typeof value === "number" ? Float64Array.of(value) : value);
  }
  for (const type of new Set(rows.map((row) => row.type))) {
    const group = file.create_group(`PartType${type}`),
      some = rows.filter((row) => row.type === type);
    const datasets = {
      Coordinates: Float64Array.from(positions(some)),
      Velocities: Float32Array.from(velocities(some)),
      ParticleIDs: BigUint64Array.from(some, ({ id }) => BigInt(id)),
      Masses: Float32Array.from(some, ({ mass }) => mass),
    };
    for (const [key, data] of Object.entries(datasets).filter(([dataset]) => !leaveOut.includes(dataset))) {
      const shape = data.length > some.length ? [some.length, 3] : [some.length];
      const dataset = group.create_dataset({
        name: key,
        data,
        shape,
        ...(compressed && { chunks: shape, compression: "gzip" }),
      });
      for (const [label, value] of Object.entries(onDatasets[key] ?? {}))
        dataset.create_attribute(label, Float64Array.of(value));
    }
  }
  file.close();
  return join(folder, name);
}
