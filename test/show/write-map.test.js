import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeMap } from "../../src/index.js";
import { smallSatellite } from "../support/physics.js";
import { scratch } from "../support/tools.js";

const map = smallSatellite().total.surfaceDensityMap({ width: 8, pixels: 4 });

test("a map is three FITS images, each a header and its pixels in blocks of 2880 bytes", async () => {
  const path = join(scratch(), "map.fits");
  await writeMap(map, path);
  const bytes = readFileSync(path);
  expect(bytes.length).toBe(6 * 2880);
  expect(bytes.toString("latin1", 0, 2880)).toMatch(
    /^SIMPLE {2}= +T .*CTYPE2 {2}= 'Z +'.*CDELT2 {2}= +2 +END +$/,
  );
  expect(bytes.readDoubleBE(2880 + 8 * 6)).toBe(map.surfaceDensity[6]);
  expect(bytes.readDoubleBE(5 * 2880 + 8 * 6)).toBe(map.meanVelocity[6]);
  await expect(writeMap(map, path)).rejects.toThrow(/exists.*overwrite: true/);
  await writeMap(map, path, { overwrite: true });
});

test("what is no map, or no FITS file, is refused", async () => {
  await expect(writeMap("map.fits", map)).rejects.toThrow(
    /first argument must be a result of surfaceDensityMap/,
  );
  await expect(writeMap(map, join(scratch(), "map.png"))).rejects.toThrow(/must end in .fits.*saveChart/);
});
