// An address that a page of release 4a5ab68 wrote gives the same sliders, time and view in today's page.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import * as t from "../../src/index.js";
import { PAGES } from "../fixtures/format-2/programs.js";
import { FIXTURES } from "../support/format-2.js";
import { closeBrowser, open, settledAddress } from "../support/page.js";
import { scratch } from "../support/tools.js";
import { allowUnresolved } from "../support/warnings.js";

const ADDRESSES = JSON.parse(readFileSync(join(FIXTURES, "addresses.json"), "utf8"));
const valuesOf = (fragment) => Object.fromEntries(new URLSearchParams(fragment.slice(1)));

beforeEach(allowUnresolved);
afterAll(closeBrowser);

test.for(ADDRESSES)("address %# is restored in the page of a $kind", async ({ kind, fragment }, context) => {
  const path = await PAGES[kind](t, join(scratch(), "page.html"));
  const page = await open(context, path, fragment);
  // A zoom makes the page write its address anew, from what it shows.
  const { "view.width": width, ...others } = valuesOf(fragment);
  await page.locator(".tidelab-surface").press("+");
  const written = valuesOf(await settledAddress(page, ({ hash }) => valuesOf(hash)["view.width"] !== width));
  expect(written).toMatchObject(others);
  expect(written["view.width"] / width).toSatisfy((zoom) => zoom > 0.5 && zoom < 1);
  expect(await page.textContent("#trouble")).not.toMatch(/damaged/);
});
