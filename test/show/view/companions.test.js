// The host's companions in the view.

import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { ExploredSatellite } from "../../../dist/show/explorer/explored-satellite.js";
import { starsOnly } from "../../../dist/show/explorer/options.js";
import { Scene } from "../../../dist/show/explorer/scene.js";
import { Projector } from "../../../dist/show/view/camera.js";
import { Flight } from "../../../dist/show/view/flight.js";
import { overlayOf } from "../../../dist/show/view/overlay.js";

const SIZE = [960, 540];
const host = t.withCompanion(t.milkyWayWithLmc(), {
  name: "<SMC>",
  potential: t.hernquistPotential({ mass: 1e9, scaleRadius: 3 }),
  position: [15, -38, -44],
  velocity: [5, -180, 165],
});
const start = t.rewind({ host, ...t.dwarf("Fornax").today, time: 0.5 });
const { model } = t.referenceExperiment().satellite;
const satellite = new t.Satellite({ model, host, ...start, particles: 200 });

function viewAt(time, view) {
  const scene = new Scene(new ExploredSatellite(satellite, {}), starsOnly(t.extendedStars), { time, view });
  return scene.galaxy.view.contents;
}
const overlay = (contents) => overlayOf(contents, { layers: [] }, SIZE, "view");

function expectMarkers(contents) {
  const { camera, moment } = contents;
  const markers = [...overlay(contents).matchAll(/<circle cx="([^"]*)" cy="([^"]*)" r="2.5"/g)];
  const positions = host.companions({ time: moment.time - 0.5 }).map(({ position }) => position);
  expect(markers.map(([, x, y]) => [Number(x), Number(y)])).toEqual(
    new Projector(camera, moment.position, ...SIZE)
      .places(positions)
      .map((place) => place.map((pixel) => expect.closeTo(pixel, 0))),
  );
}

test("each companion is marked where it is, at and between snapshots, or pointed to if it is out of sight", async () => {
  const wide = { frame: "host", width: 800 };
  expectMarkers(viewAt(0, wide));
  await satellite.evolve({ until: 0.5, snapshotEvery: 0.25, gravity: "expansion" });
  const middle = viewAt(0.25, wide);
  expectMarkers(middle);
  expectMarkers({ ...middle, ...new Flight(middle).at(0.41) });
  expectMarkers(viewAt(0.5, { frame: "sky", width: 400 }));
  expect(overlay(middle)).toMatch(/>LMC<.*>&(lt|#60);SMC.*>0.25 Gyr ago</);
  expect(overlay(viewAt(0.5, { width: 20 }))).toMatch(/>LMC, 11\d kpc from the dwarf<.*>today</);
});
