// test/e2e/descriptions.test.js tries every kind.

import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { buildHost } from "../../../dist/physics/kinds.js";
import { expectSameRunFromJson, viaJson } from "../../support/descriptions.js";

const host = t.milkyWayWithLmc();

test("a run with a companion, friction and its own Sun gives the same bits from its JSON", () =>
  expectSameRunFromJson(
    {
      model: t.plummer({ mass: 1e7, scaleRadius: 0.5 }),
      host,
      friction: { coulombLogarithm: (radius) => Math.log(2 + radius) },
      sun: { distance: 8.5 },
    },
    { ...t.dwarf("Sculptor").today, lookbackTime: 0.1 },
  ));

test("named hosts and stored terms add up in one list", () => {
  const { terms } = host;
  for (const description of [terms, { terms }, { stored: terms }, ["mwPotential2014", terms.at(-1)]])
    expect(buildHost(viaJson(description)).terms).toEqual(viaJson(terms));
  expect(() => buildHost({ kind: "johnston95", mass: 1 })).toThrow(/has no options/);
  expect(() => buildHost({ kind: "toString" })).toThrow(/does not know the host/);
});
