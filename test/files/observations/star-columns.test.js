// Which stars count, and which column is their velocity.

import { table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { seededRandom } from "../../../dist/base/numerics/random.js";
import { expectClose, values } from "../../support/physics.js";
import { takeWarnings } from "../../support/warnings.js";
import { gaussian, read } from "./support.js";

const centre = { ra: 15, dec: -33, distance: 80 };
const PLACES = ["15,-33.01", "15.01,-33", "15.02,-33", "15.03,-33", "15.04,-33"];
/** The first four have a variance of 31.25, so with errors of 1 their dispersion is 5.5. The last is no outlier. */
const VELOCITIES = [100, 110, 105, 95, 118];

/** A file with a position for each row, and these columns. A lone value fills its column. */
function catalogue(columns, rows = 5) {
  const cells = (row) => Object.values(columns).map((each) => (Array.isArray(each) ? each[row] : each));
  const lines = PLACES.slice(0, rows).map((place, row) => [place, ...cells(row)].join());
  return read([["ra,dec", ...Object.keys(columns)].join(), ...lines].join("\n"));
}

const marked = (name, yes, no) => catalogue({ HRV: VELOCITIES, e_HRV: 1, [name]: [yes, yes, yes, yes, no] });

function expectFourStars(stars, options, dispersion = 5.5) {
  const profile = t.dispersionFromStars(stars, { centre, ...options });
  expect(values(profile, "stars")).toEqual([4]);
  expectClose(profile.get("dispersion", 0), dispersion, 1e-9);
  return t.observationChoices(profile);
}

test.for([
  ["Mm", 1, 0],
  ["Mm?", "Y", "N"],
  ["MEM", "M", "NM"],
  ["Mmb", 0.97, 0.4],
  ["P_mem", 0.97, 0.4],
  ["Pmemb [%]", 97, 40],
  ["Pmem", 100, 0],
  ["P(M)", 1, 0],
  ["mem_prob", 0.97, 0.4],
  ["membership_probability", 0.97, 0.4],
  ["is_member", "True", "False"],
  ["member_flag", "yes", "no"],
  ["PSAT", 1, 0.1],
  ["prob", 1, 0.1],
  ["logodds", 8, -3],
  ["Notes", "member", "non-member"],
  ["Mm", 2, 3, { memberFlags: [2] }],
  ["Mem", "CM", "B", { memberFlags: ["M", "CM"] }],
  ["nonmember", 0, 1, { membership: "nonmember" }],
  ["exclude", 0, 1, { membership: "exclude" }],
  ["Note", "", "non-member", { memberFlags: [""], membership: "Note" }],
  ["Pmem", 0.6, 0.4, { minimumMembership: 0.5 }],
  ["Pmem", 1, -1, { placeholders: [-1] }],
])("%j selects the members", async ([name, yes, no, options]) => {
  const { columns, rows, rowsUsed, leftOut } = expectFourStars(await marked(name, yes, no), options);
  expect(columns).toContainEqual(expect.objectContaining({ role: "membership", column: name }));
  expect([rows, rowsUsed, leftOut.map((cut) => cut.rows)]).toEqual([5, 4, [1]]);
});

test.for([
  ["flag", 1, 0],
  ["good", "True", "False"],
  ["P_MW", 0.01, 0.9],
  ["foreground", 0, 1],
  ["in_dwarf", 1, 0],
  ["mask", "True", "False"],
  ["galaxy", "Scl", "MW"],
  ["exclude", 0, 1],
  ["contamination", 0.01, 0.95],
  ["gold_sample", 1, 0],
  ["class", "dSph", "halo"],
  ["Note", "", "non-member"],
  ["Remarks", "ok", "probable foreground dwarf"],
  ["Bpr", 0.99, 0.1],
  ["Pcl", 0.99, 0.1],
  ["Mm", 2, 3],
  ["Mem", "M", "M?"],
])("%j is asked about", async ([name, yes, no]) => {
  const stars = await marked(name, yes, no);
  expect(() => t.dispersionFromStars(stars, { centre })).toThrow(new RegExp(`"${name}".*membership: false`));
  expect(values(t.dispersionFromStars(stars, { centre, membership: false }), "stars")).toEqual([5]);
});

test.for([
  ["m-M", 19.5, 19.6],
  ["pmra", 0.1, 0.2],
  ["Bin", 0, 1],
  ["Nmem", 30, 40],
])("%j is not about membership", async ([name, yes, no]) => {
  expect(values(t.dispersionFromStars(await marked(name, yes, no), { centre }), "stars")).toEqual([5]);
});

test("a column that a comment ties to membership is asked about", async () => {
  const stars = await read(
    "# q: 1 for members\nR,rv,e_rv,q\n0.1,100,1,1\n0.2,110,1,1\n0.3,105,1,1\n0.4,95,1,0",
  );
  expect(() => t.dispersionFromStars(stars)).toThrow(/"q".*may say which stars are members/);
});

const V = [19.1, 19.9, 18.5, 19.5];

test.for(
  [
    { V, e_V: 0.02, RVel: VELOCITIES, e_RVel: 1 },
    { v: V, v_err: 0.02, vlos: VELOCITIES, vlos_err: 1 },
    { "V [mag]": V, err: 0.02, vhel: VELOCITIES, dvhel: 1 },
    { Vmag: V, e_Vmag: 0.02, V: VELOCITIES, e_V: 1 },
    { radial_velocity: VELOCITIES, radial_velocity_error: 1, parallax: 0.1, parallax_error: 0.2 },
    { "rv [m/s]": VELOCITIES.map((v) => 1000 * v), "e_rv [km/s]": 1 },
    { rv: VELOCITIES, "rv_err [m/s]": 1000, "rv_unused [km/s]": 0 },
    { "V-R": 0.5, "e_V-R": 0.02, HV: VELOCITIES, e_HV: 1 },
    { v: V, verr: 0.02, cz: VELOCITIES, czerr: 1 },
    { vhel: VELOCITIES, e_vhel: 1, vgsr: [1, 2, 3, 4] },
    { rv: VELOCITIES, rv_ivar: 1, err: 1 },
  ].map((columns) => [Object.keys(columns).join(), columns]),
)("among %s, the velocity is found", async ([, columns]) => {
  expectFourStars(await catalogue(columns, 4));
  expect(takeWarnings().length).toBe("rv_err [m/s]" in columns ? 1 : 0);
});

test.for([
  [{ V, e_V: 0.02 }, /option velocity.*"V" looks like a magnitude/],
  [{ V, e_V: 0.02, speed: VELOCITIES, e_speed: 1 }, /"V" looks like a magnitude/],
  [{ rv: VELOCITIES, vlos: VELOCITIES, err: 1 }, /any of the columns "rv", "vlos".*option velocity/],
  [{ v: VELOCITIES, e_v: 1, HRV: VELOCITIES, e_HRV: 1 }, /any of the columns "v", "HRV"/],
  [{ rv: VELOCITIES, e_rv: 1, rv_corr: VELOCITIES }, /any of the columns "rv", "rv_corr"/],
  [{ rv: VELOCITIES, e_rv: 1, rv_err: 2 }, /any of the columns "e_rv", "rv_err".*option error/],
  [{ rv: [100, 110, 0, 0], e_rv: 1 }, /0 looks like a placeholder/],
  [{ rv: VELOCITIES, FeH: -2, err: 0.1 }, /plainly the error.*defaultError/],
  [{ rv: VELOCITIES, e_rv: 1, Pmem: 1, member: 1 }, /any of the columns "Pmem", "member".*option membership/],
])("%j raises a question", async ([columns, message]) => {
  const stars = await catalogue(columns, 4);
  expect(() => t.dispersionFromStars(stars, { centre })).toThrow(message);
});

test.for([-9999, 9999, -999, 999.9, -99.99, 1e20, -32768])(
  "a velocity of %d is no measurement",
  async (mark) => {
    const stars = await catalogue({ rv: VELOCITIES.with(4, mark), e_rv: 1 });
    expect(() => t.dispersionFromStars(stars, { centre })).toThrow(/line 6.*placeholder.*skipMissing: true/);
    expectFourStars(stars, { placeholders: [mark] });
    expectFourStars(stars, { skipMissing: true });
    expect(takeWarnings()).toEqual([expect.stringMatching(/taken for no value, in 1 of 5 rows/)]);
  },
);

test("an error of 99.99 is no measurement either", async () => {
  const stars = await catalogue({ rv: VELOCITIES, e_rv: [1, 1, 1, 1, 99.99] });
  expect(() => t.dispersionFromStars(stars, { centre })).toThrow(/placeholder.*defaultError/);
});

test.for([-90, 0, 300])("a star at %d km/s would dominate, so the user must choose", async (velocity) => {
  const stars = await catalogue({ rv: VELOCITIES.with(4, velocity), e_rv: 1 });
  expect(() => t.dispersionFromStars(stars, { centre })).toThrow(/line 6.*dominate.*outliers: "drop"/);
  expect(expectFourStars(stars, { outliers: "drop" }).summary).toMatch(/left out +1 row: outliers/);
  const kept = t.dispersionFromStars(stars, { centre, outliers: "keep" });
  expect(kept.get("dispersion", 0)).toBeGreaterThan(40);
  takeWarnings();
});

/** Members about 89 km/s, and foreground stars about 30 km/s. */
function field(random, members, dispersion, foreground = 0, spread = 60) {
  const rv = Array.from({ length: members + foreground }, (_, i) =>
    i < members ? 89 + Math.hypot(dispersion, 1) * gaussian(random) : 30 + spread * gaussian(random),
  );
  return table({ R: rv.map(random), rv, e_rv: rv.map(() => 1) });
}

test.for([
  [141, 66, 90],
  [141, 10, 60],
  [60, 140, 60],
  [60, 140, 30],
])(
  "%j members, foreground stars and their spread: the mixture is not taken for a galaxy",
  ([members, ...others]) => {
    const stars = field(seededRandom(5), members, 2.2, ...others);
    expect(() => t.dispersionFromStars(stars)).toThrow(/dominate.*option membership/);
    const { warnings } = t.observationChoices(t.dispersionFromStars(stars, { outliers: "drop" }));
    expect(warnings.join()).toMatch(others[0] > 50 ? /foreground stars probably remain/ : /^$/);
    takeWarnings();
  },
);

test("clean samples of any size raise no question", () => {
  const random = seededRandom(8);
  const sizes = Array.from({ length: 200 }, (_, i) => 8 + i);
  const used = sizes.map(
    (size) => t.observationChoices(t.dispersionFromStars(field(random, size, 2 + 10 * random()))).rowsUsed,
  );
  expect(used).toEqual(sizes);
});

test("rows that repeat a star are warned of", async () => {
  const rows = VELOCITIES.map((v, i) => `${PLACES[i % 3]},${59000 + i},${v},1`);
  t.dispersionFromStars(await read(["ra,dec,MJD,rv,e_rv", ...rows].join("\n")), { centre });
  expect(takeWarnings()).toEqual([expect.stringMatching(/5 rows of members hold only 3 positions/)]);
});
