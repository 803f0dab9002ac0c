// Do the intervals of fitStars hold the truth? The stars are drawn from distribution functions.
//
//   node validation/fit-stars.js [catalogues of each kind, default 5]
//   node validation/fit-stars.js FOLDER [pm] [narrow]
//
// The second form fits the Gaia Challenge's catalogues of 1000 stars, which lie under Data/GC_mock in
// github.com/justinread/gravsphere. "pm" adds their proper motions. "narrow" takes the priors of GravSphere2's examples:
// an isotropic centre, no tangential outskirts, no cusp steeper than NFW's, and the light of 10,000 stars.
//
// With the defaults, the slope's half-width in the Challenge is 17% of the true slope in the cusps, and 32% in the
// cores. GravSphere2's examples use the first catalogue of each kind, and the manual compares those.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import { formatRows } from "../dist/cli/terminal.js";
import * as t from "../dist/index.js";
import { stars as plummerLike } from "../test/support/anisotropic-dwarfs.js";
import { centre, halfLightRadius, halo, observeStars, plainFactor } from "../test/support/star-catalogues.js";

const constant = (beta) => t.constantAnisotropy({ beta }),
  radial = (radius) => t.osipkovMerritt({ radius });
const exponential = (size) => (r) => (r / size) ** -0.3 * Math.exp(-r / size);

/** The halo, the stars' density, their anisotropy, and how they are observed. */
const KINDS = {
  "NFW, isotropic": [halo(1, 2e9, 1), plummerLike(0.1, 0.25), undefined, { stars: 800 }],
  "NFW, Osipkov–Merritt": [
    halo(1, 1e9, 1.2),
    plummerLike(0.5, 0.2),
    radial(0.4),
    { stars: 700, foreground: 200 },
  ],
  "NFW, β = 0.3": [
    halo(1, 4e9, 2),
    plummerLike(1, 0.7),
    constant(0.3),
    { stars: 1200, foreground: 300, isSelected: true },
  ],
  "Hernquist, exponential stars": [
    halo(1, 1e8, 0.4, { outerSlope: 4 }),
    exponential(0.04),
    undefined,
    { stars: 400, foreground: 100 },
  ],
  "γ = 1.3, β = −0.3": [halo(1.3, 1e9, 1.5), plummerLike(0.3, 0.15), constant(-0.3), { stars: 500 }],
  "γ = 0.5, isotropic": [
    halo(0.5, 3e9, 1),
    exponential(0.15),
    undefined,
    { stars: 1200, foreground: 400, isSelected: true },
  ],
  "γ = 0.5, sharp, Osipkov–Merritt": [
    halo(0.5, 2e9, 1.5, { sharpness: 2 }),
    plummerLike(0.6, 0.4),
    radial(1),
    { stars: 400, pmError: 5 },
  ],
  "Core, isotropic": [
    halo(0, 3e9, 0.8),
    plummerLike(0.2, 0.3),
    undefined,
    { stars: 600, foreground: 300, pmError: 40 },
  ],
  "Core, Osipkov–Merritt": [halo(0, 5e9, 1), plummerLike(1, 0.5), radial(0.5), { stars: 800 }],
  "Core, β = −0.5": [
    halo(0, 1e9, 0.6),
    plummerLike(0.1, 0.4),
    constant(-0.5),
    { stars: 500, foreground: 100 },
  ],
};

function* ownMocks(count = 5) {
  for (let round = 1; round <= count; round++) {
    for (const [index, [kind, [model, density, anisotropy, survey]]] of Object.entries(KINDS).entries()) {
      const [dwarf, seed, size] = [
        { halo: model, density, anisotropy },
        100 * index + round,
        halfLightRadius(density),
      ];
      const field = 8 * size,
        selection = survey.isSelected ? (radius) => (radius < size ? 0.25 : 0.7) : undefined;
      const counted =
        survey.isSelected && observeStars(dwarf, seed + 50, { stars: 4000 }).select("ra", "dec");
      const options = {
        stars: observeStars(dwarf, seed, { ...survey, field, selection }),
        density: counted ? t.densityFromStars(counted, { centre, outerRadius: field }) : undefined,
      };
      yield {
        kind,
        seed,
        size,
        options,
        density: (r) => model.density(r),
        massWithin: (r) => model.enclosedMass(r),
      };
    }
  }
}

/** A file's name gives the stars' size in 0.01 kpc and the halo's ρ₀ in 0.001 M☉/pc³. Both halos have r₀ = 1 kpc. */
function* challengeMocks(folder, ...words) {
  const NAME = /gs010_bs050_rcrs(\d+)_rarc100_(core|cusp)_(\d+)mpc3_df_1000_(\d)_err\.dat$/;
  const place = { ra: 15, dec: 0, distance: centre.distance },
    [degree, masPerYear] = [(place.distance * Math.PI) / 180, 4.74047 * place.distance];
  function read(file) {
    const lines = readFileSync(join(folder, file), "utf8").trim().split("\n"),
      rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
    const column = (k, unit = 1, offset = 0) => rows.map((row) => offset + row[k] / unit),
      errors = (unit = 1) => rows.map(() => 2 / unit);
    const motions = {
      pmra: column(3, masPerYear),
      pmdec: column(4, masPerYear),
      pmra_error: errors(masPerYear),
      pmdec_error: errors(masPerYear),
    };
    return table({
      ra: column(0, degree, place.ra),
      dec: column(1, degree),
      rv: column(5),
      rv_err: errors(),
      ...(words.includes("pm") && motions),
    });
  }
  for (const file of readdirSync(folder, { recursive: true }).sort()) {
    const [, scale, kind, thousandths, draw] = NAME.exec(file) ?? [];
    if (!scale) continue;
    const [slope, central, size] = [
      Number(kind === "cusp"),
      1e6 * thousandths,
      halfLightRadius(plummerLike(0.1, scale / 100)),
    ];
    const rest = (r) => (slope ? r / (1 + r) : (r * (2 + 3 * r)) / (2 * (1 + r) ** 2));
    const narrow = words.includes("narrow") && {
      density: t.densityFromStars(read(file.replace(/1000_\d/, "10000_0")), {
        centre: place,
        outerRadius: 10 * size,
      }),
      fixed: { "stars.innerAnisotropy": 0 },
      bounds: { innerSlope: [0, 1], "stars.outerAnisotropy": [-0.1, 1] },
    };
    yield {
      ...{ kind, seed: Number(draw), size, options: { stars: read(file), centre: place, ...narrow } },
      density: (r) => central * r ** -slope * (1 + r) ** (slope - 3),
      massWithin: (r) => 4 * Math.PI * central * (Math.log(1 + r) - rest(r)),
    };
  }
}

/** Chains too short for `converged` still place the ends of an interval well enough to count. */
const SHORT = { maxSteps: 24_000, samples: 1000 };
const QUANTITIES = { mass: "M(< R_h)", density: "ρ(R_h)", slope: "Slope at R_h", J: "J(0.5°)" };

async function score({ kind, seed, size, options, density, massWithin }) {
  const { result } = await t.collectWarnings(() => t.fitStars({ centre, ...options, ...SHORT, seed }));
  const truth = {
    mass: massWithin(size),
    density: density(size),
    slope: Math.log(density(1.01 * size) / density(size / 1.01)) / Math.log(1.01 ** 2),
    J: plainFactor(density, 2, 0.5),
  };
  const [narrow, wide] = [0.683, 0.95].map((level) => {
    const local = result.densityProfile({ radii: [size], level }).object(0),
      named = (name) => ({ median: local[name], low: local[`${name}Low`], high: local[`${name}High`] });
    const mass = result.massProfile({ radii: [size], level }).object(0);
    return { mass, density: named("density"), slope: named("slope"), J: result.jFactor({ level }) };
  });
  const holds = (bands, name) => bands[name].low <= truth[name] && truth[name] <= bands[name].high;
  const scores = Object.keys(truth).map((name) => {
    const { median, low, high } = narrow[name];
    return [
      name,
      {
        in68: holds(narrow, name),
        in95: holds(wide, name),
        bias: median / truth[name] - 1,
        width: (high - low) / 2 / Math.abs(truth[name]),
      },
    ];
  });
  const flags = result.flags.map(({ code }) => code).filter((code) => code !== "notConverged"),
    pulls = scores.map(
      ([name, { bias, width }]) => `${name} ${(100 * bias).toFixed(0)} ± ${(100 * width).toFixed(0)}%`,
    );
  console.error(
    `${kind}, seed ${seed}: ${pulls.join(", ")}; Bayes factor ${result.core.bayesFactor.toPrecision(2)} ${flags.join(" ")}`,
  );
  return { kind, flags, ...Object.fromEntries(scores) };
}

const given = process.argv.slice(2),
  isChallenge = existsSync(given[0] ?? ""),
  fits = [];
for (const mock of isChallenge ? challengeMocks(...given) : ownMocks(...given)) fits.push(await score(mock));
if (fits.length === 0) throw new Error("Give a whole number of catalogues, or the Gaia Challenge's folder.");

const mean = (rows, name, part) =>
  rows.reduce((total, row) => total + Number(row[name][part]), 0) / rows.length;
const kinds = isChallenge ? ["cusp", "core"] : [];
const lines = [
  ...kinds.map((name) => [name, fits.filter(({ kind }) => kind === name)]),
  ["All", fits],
].flatMap(([group, rows]) =>
  Object.entries(QUANTITIES).map(([name, label]) => [
    `${group}: ${label}`,
    ...["in68", "in95"].map(
      (part) => `${Math.round(rows.length * mean(rows, name, part))} of ${rows.length}`,
    ),
    ...["bias", "width"].map((part) => `${(100 * mean(rows, name, part)).toFixed(0)}%`),
  ]),
);
console.log(
  formatRows([["", "In the 68% interval", "In the 95% interval", "Mean bias", "Mean half-width"], ...lines]),
);
console.log(
  `\nFlags: ${
    fits
      .flatMap(({ flags }) => flags)
      .sort()
      .join(" ") || "none"
  }`,
);
const isMet = isChallenge
  ? mean(fits, "density", "in95") >= 0.9
  : ["mass", "slope", "J"].every(
      (name) => mean(fits, name, "in68") >= 0.55 && mean(fits, name, "in68") <= 0.8,
    );
console.log(`The intervals hold the truth as often as they should: ${isMet ? "met" : "MISSED"}`);
if (!isMet) process.exitCode = 1;
