// The real dwarfs of release 4a5ab68, which start as they look today. No menu offers them, but addresses still ask for them.

import { dwarf } from "../../../physics/dwarfs/dwarf.js";
import { cosmologicalScaleRadius } from "../../../physics/dwarfs/halo.js";
import { mwPotential2014 } from "../../../physics/potentials/hosts.js";
import { milkyWayWithLmc } from "../../../physics/sky/lmc.js";
import { rewind } from "../../../physics/sky/rewind.js";
import type { State } from "../fragment.js";
import { RANGES } from "./experiment.js";
import { hostIn, HOSTS, PARTICLES, type Setup, SNAPSHOTS } from "./setup.js";

export const SKETCHED: readonly string[] = ["Sculptor", "Fornax", "Crater II", "Sagittarius"];
const UNTIL = 4;

export function sketch(given: State): Setup {
  const name = given.dwarf as string,
    real = dwarf(name),
    word = hostIn(given);
  const figures = {
    dispersion: real.measuredDispersion("laboratory"),
    halfLightRadius: real.halfLightRadius,
  };
  const scaleRadius =
    (given.haloRadius as number | undefined) ?? cosmologicalScaleRadius(figures).scaleRadius;
  return {
    values: { dwarf: name, host: word, haloRadius: scaleRadius },
    settings: [
      { name: "dwarf", words: SKETCHED },
      { name: "host", words: Object.keys(HOSTS) },
      ...RANGES.filter((range) => range.name === "haloRadius"),
    ],
    name: `${name} as it looks today (${HOSTS[word]}, a = ${scaleRadius} kpc)`,
    until: UNTIL,
    dwarf: name,
    note: `This address starts ${name} ${UNTIL} Gyr ago as it looks today, on a rewound orbit, so it need not end as the real dwarf.`,
    make() {
      const { model, stars } = real.suggest({ scaleRadius }),
        host = word === "lmc" ? milkyWayWithLmc() : mwPotential2014();
      const start = rewind({ host, ...real.today, lookbackTime: UNTIL });
      return {
        satellite: { model, resolve: stars, host, ...start, particles: PARTICLES },
        evolve: { until: UNTIL, ...SNAPSHOTS },
        stars,
      };
    },
    write(program, stars) {
      const galaxy = program.define("galaxy", program.call("dwarf", name));
      const suggested = program.define("suggested", program.method(galaxy, "suggest", { scaleRadius }));
      const [model, resolve] = ["model", "stars"].map((part) => program.member(suggested, part));
      const host = program.define(
        "host",
        program.call(word === "lmc" ? "milkyWayWithLmc" : "mwPotential2014"),
      );
      const rewound = { host, "...": program.member(galaxy, "today"), lookbackTime: UNTIL };
      const start = program.define("start", program.call("rewind", rewound));
      const options = { model, resolve, host, "...": start, particles: PARTICLES };
      return {
        satellite: program.define("satellite", program.call("Satellite", options)),
        portion: program.method(resolve, "with", stars.values),
      };
    },
  };
}
