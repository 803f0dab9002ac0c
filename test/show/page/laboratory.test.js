// The laboratory's menus, pins, movie and address, on small runs in Node.

import { describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { tagsOf } from "../../../dist/show/explorer/annotations.js";
import { PRESETS } from "../../../dist/show/page/laboratory/experiment.js";
import { buttonIn, openLaboratory } from "../../support/laboratory.js";

const [CUSP, CORE, PLUNGING] = Object.keys(PRESETS);
const SMALL = { satellite: { particles: 1000 }, evolve: { until: 0.5 } };
const quietTest = (name, work) => test(name, () => t.collectWarnings(work));

/** All that the view and the charts are drawn from. */
function pictureOf({ galaxy, plots, main, legend, numbers }) {
  const { lighting, camera, moment, shares } = galaxy.view.contents;
  return [
    lighting,
    camera,
    moment,
    shares,
    main.map((name) => plots.charts[name].toSpec()),
    `${legend}${numbers}`,
  ];
}

quietTest("pins name their runs, follow the axis, and are in the table and the address", async () => {
  const { scene, controls, address, settled } = openLaboratory("", SMALL);
  await settled();
  const cusp = scene.run.satellite.component(t.extendedStars);
  scene.pin();
  controls.preset.value = CORE;
  await settled();
  const { datasets, usermeta } = scene.plots.charts.massLoss.toSpec();
  expect(usermeta.live.y).toContain("4 kpc");
  expect(datasets.pinned.map(({ y }) => y)).toEqual(
    Array.from(cusp.massHistory({ radius: 4 }).array("fraction"), (value) => expect.closeTo(value, 3)),
  );
  expect(datasets.tags).toMatchObject([{ pin: 1 }]);
  expect(String(scene.legend)).toMatch(new RegExp(`^1: ${CUSP} at 0.5 Gyr.*β = 12`));
  const rows = scene.curves().objects();
  expect(rows.filter(({ chart, pin }) => chart === "Mass loss" && pin.includes(CUSP))).toMatchObject(
    datasets.pinned.map(({ x, y }) => ({ component: "stars, pin 1", x, y })),
  );

  // The way by which the sliders came must leave no trace.
  const { amplitude, energyScale } = scene.panels.stars.sliders;
  scene.pin();
  for (const [slider, value] of [
    [energyScale, 0.1],
    [energyScale, 0.6],
    [amplitude, amplitude.min],
    [amplitude, 0.163],
  ])
    slider.value = value;
  const shared = openLaboratory(address.fragment, SMALL);
  await shared.settled();
  expect(pictureOf(shared.scene)).toEqual(pictureOf(scene));
  expect(shared.address.fragment).toBe(address.fragment);
  expect([shared.address.follow("#pin1.beta=1000"), shared.scene.plots.pins]).toEqual([false, []]);
  await shared.settled();
});

quietTest(
  "a pin or a movie that is asked for during a run gets all of that run, though the preset changes",
  async () => {
    const { scene, controls, settled } = openLaboratory("", SMALL);
    await settled();
    controls.preset.value = PLUNGING;
    const { run } = await new Promise((resolve) =>
      scene.galaxy.view.model.watchers.add(() => scene.run.name === PLUNGING && resolve(scene)),
    );
    run.stop();
    const film = scene.galaxy.film();
    scene.pin();
    controls.preset.value = CORE;
    await settled();
    const frames = (await film).map((frame) => frame());
    expect(frames.map(({ moment }) => moment.position)).toEqual(
      [0, 0.25, 0.5].map((time) => run.centre(time).position),
    );
    expect([...frames[0].track.slice(-4)]).toEqual([
      0.5,
      ...run.centre(0.5).position.map((x) => expect.closeTo(x, 3)),
    ]);
    expect(scene.plots.charts.massLoss.toSpec().datasets.pinned).toHaveLength(3);

    scene.run.finish = () => Promise.reject(new Error("No room."));
    await buttonIn(scene.widgets, "Movie").click();
    await expect.poll(() => scene.notice).toBe("The movie could not be made. No room.");
  },
);

test("the numbers of two pins lie apart, though one curve is shorter", () => {
  const curve = (pin, from) => Array.from({ length: 20 - from }, (_, k) => ({ pin, x: from + k, y: 1 }));
  const [first, second] = tagsOf([...curve(1, 0), ...curve(2, 5)]);
  expect(first.x - second.x).toBeGreaterThan(1);
});

describe("menus", () => {
  const BRIEF = { satellite: { particles: 300 }, evolve: { until: 0.01 } };

  quietTest("a dwarf keeps the host, and Your own brings the sliders back", async () => {
    const { scene, controls, address, settled } = openLaboratory("#haloMass=90000000&steps=long", BRIEF);
    controls.preset.value = "Sculptor";
    controls.host.value = "alone";
    controls.preset.value = "Fornax";
    expect([address.state, scene.run.name]).toMatchObject([
      { progenitor: "Fornax", host: "alone" },
      expect.stringContaining("Fornax"),
    ]);
    controls.preset.value = "Your own";
    await settled();
    expect(scene.run.setup.values).toMatchObject({ haloMass: 9e7 });
    expect(String(controls)).toMatch(/Preset = Your own\nM = /);
    expect(Object.keys(scene.panels.stars.sliders)).toContain("beta");
  });

  quietTest("another host keeps the stars' sliders, and Reset still gives the atlas's stars", async () => {
    const { scene, controls, settled } = openLaboratory("#progenitor=Fornax&size=1", BRIEF);
    await settled();
    controls.host.value = "alone";
    await settled();
    expect([scene.run.setup.values.host, scene.painted.stars.portion.values.size]).toEqual(["alone", 1]);
    await buttonIn(scene.widgets, "Reset").click();
    expect(scene.panels.stars.values).toEqual(scene.run.stars.values);
  });

  quietTest("a released dwarf's address leads on to the atlas", async () => {
    const { controls, address, settled } = openLaboratory("#dwarf=Fornax&host=alone&haloRadius=2", BRIEF);
    await buttonIn([controls], "Start from the atlas").click();
    await settled();
    expect(address.fragment).toMatch(/progenitor=Fornax&host=alone&view/);
  });
});
