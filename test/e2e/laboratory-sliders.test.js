// Every slider of the laboratory at both ends, in every preset. It drives the widgets in Node.

import { describe, expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { PRESETS } from "../../dist/show/page/laboratory/experiment.js";
import { DWARFS } from "../../dist/show/page/laboratory/real-dwarfs.js";
import { expectMeaningful, sweepStars } from "../support/figures.js";
import { openLaboratory } from "../support/laboratory.js";

/** Sliders at their ends draw warnings of all kinds, which the page words for itself. */
const quietly = async (work) => (await t.collectWarnings(work)).result;

describe.each(Object.keys(PRESETS))("%s", (preset) => {
  test("the stars' sliders and the clock", () =>
    quietly(async () => {
      const { scene, controls, settled } = openLaboratory();
      controls.preset.value = preset;
      await settled();
      expect([scene.run.name, scene.clock.time]).toEqual([preset, 12]);
      expect(sweepStars(scene)).toContain("the stars start further out");
    }));

  // Fewer particles and snapshots leave still less to measure.
  test("the halo's and the orbit's sliders, in small runs", () =>
    quietly(async () => {
      const small = { satellite: { particles: 1000 }, evolve: { until: 3, snapshotEvery: 1 } };
      const { laboratory, scene, controls, settled } = openLaboratory("", small);
      for (const [name, slider] of Object.entries(controls.sliders)) {
        for (const end of [slider.min, slider.max]) {
          controls.preset.value = preset;
          slider.value = end;
          await settled();
          expect([scene.run.setup.values[name], scene.clock.time, String(laboratory.status)]).toEqual([
            end,
            3,
            "",
          ]);
          expectMeaningful(scene);
        }
      }
    }));
});

test.each(DWARFS)(
  "%s ends in its place, as the real dwarf or with the reason why not, and its sliders hold",
  (name) =>
    quietly(async () => {
      const { laboratory, scene, settled } = openLaboratory(`#progenitor=${name}`);
      await settled();
      const real = t.dwarf(name),
        { satellite } = scene.run,
        told = String(laboratory.status);
      // A landing with so few particles hangs on chance, and the page must own up to a miss.
      const { distance, angle } = t.arrivalOffset(satellite, real.today, { time: "last" });
      expect(distance).toBeLessThan(12);
      if (angle > 1.01) expect(told).toMatch(/misses the dwarf's place/);
      const aperture = ((3 * real.halfLightRadius) / real.sky.distance) * (180 / Math.PI),
        seen = t.observe(satellite.component(scene.run.stars), { aperture });
      for (const [key, row, word] of [
        ["halfLightRadius", /Size \(kpc\) +([\d.]+)/, /misses the observed size/],
        ["dispersion", /σ \(km\/s\) +([\d.]+)/, /misses the observed (size.* and )?dispersion/],
      ]) {
        const error = Math.hypot(seen[`${key}Error`], real[`${key}Error`]);
        if (!word.test(told)) {
          expect(Math.abs(seen[key] - real[key])).toBeLessThan(2.1 * error + 0.05 * real[key]);
          expect(Math.abs(row.exec(told)[1] - seen[key])).toBeLessThan(error);
        }
      }
      const kept = satellite.component(scene.run.stars).boundHistory().array("fraction").at(-1);
      expect(Math.abs(/Stars unbound +(\d+)%/.exec(told)[1] - 100 * (1 - kept))).toBeLessThan(1);
      sweepStars(scene);
      scene.panels.stars.sliders.size.value *= 0.4;
      scene.addition.flush();
      expect(String(laboratory.status)).toMatch(/not the stars that the atlas fitted/);
    }),
);
