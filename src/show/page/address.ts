// All that a reader has set in a page, to and from the page's address.

import { mapValues } from "../../base/records.js";
import type { Portion } from "../../physics/portions/portion.js";
import { extendedStars } from "../../physics/portions/schechter.js";
import { snapshotTimes } from "../../simulate/stepping/schedule.js";
import { MOST_PINS, Pin } from "../explorer/pins.js";
import type { Scene } from "../explorer/scene.js";
import { END } from "../reference/experiment.js";
import { type Camera, FRAMES, SHOWS } from "../view/camera.js";
import { partsOf, readFragment, type Setting, type State, writeFragment } from "./fragment.js";
import { setupOf } from "./laboratory/controls.js";
import type { Laboratory } from "./laboratory/laboratory.js";
import type { LaboratoryRun } from "./laboratory/run.js";
import { type Setup, SNAPSHOTS } from "./laboratory/setup.js";

const VIEW = "view";
const PINS = Array.from({ length: MOST_PINS }, (_, k) => `pin${k + 1}`);

/** What is on show, and each pin, is some stars at some time in some run. */
interface Subject {
  readonly stars: Portion;
  readonly values: Readonly<Record<string, number>>;
  readonly time: number;
  /** In a laboratory. */
  readonly setup?: Setup;
}

const prefixed = (part: string, state: object): State =>
  Object.fromEntries(Object.entries(state).map(([name, value]) => [`${part}.${name}`, value]));

/** An amplitude may have been lowered beyond the end of its slider, and is so lowered again. */
const withinRanges = ({ parameters }: Portion): State =>
  mapValues(parameters, ({ value, min, max }) => Math.max(min, Math.min(max, value)));

export class Address {
  private readonly timeName: string = "time";
  private readonly defaults: Subject & { camera: Camera };

  constructor(
    private readonly scene: Scene,
    private readonly laboratory?: Laboratory,
  ) {
    const [{ portion: stars }] = Object.values(scene.declaration);
    while (this.timeName in stars.parameters) this.timeName += "_";
    this.defaults = { stars, values: stars.values, time: scene.clock.time, camera: scene.galaxy.camera };
  }

  /** The values of all sliders, or if those do not work, the last that did, which are on show. */
  get state(): State {
    const { scene, laboratory } = this;
    return {
      ...(scene.fault && scene.painted
        ? withinRanges(scene.painted.stars.portion)
        : Object.values(scene.panels)[0].values),
      [this.timeName]: laboratory?.time ?? scene.clock.time,
      ...laboratory?.setup.values,
    };
  }

  get fragment(): string {
    const { galaxy, plots } = this.scene;
    const pins = plots.pins.map(({ run, declaration, time }, k) =>
      prefixed(PINS[k], {
        ...withinRanges(Object.values(declaration)[0].portion),
        [this.timeName]: time,
        ...(this.laboratory && (run as LaboratoryRun).setup.values),
      }),
    );
    return writeFragment(Object.assign({}, this.state, prefixed(VIEW, galaxy.camera), ...pins));
  }

  /** What the fragment leaves out takes its default. Returns false if it is damaged, and then everything does. */
  follow(fragment: string): boolean {
    const { scene, laboratory, defaults } = this;
    const [own, view, ...pinned] = partsOf(fragment, [VIEW, ...PINS]);
    const subjects = [own, ...pinned.filter(Boolean)].map((part) => this.read(part)),
      camera = readFragment(view, this.cameraSettings);
    if (!camera || subjects.includes(undefined)) {
      this.follow("");
      return false;
    }
    const [{ values, time, setup }, ...pins] = subjects as Subject[];
    // A laboratory's run may not have come so far yet, so it moves the clock itself.
    scene.clock.time = setup ? "last" : time;
    if (setup) laboratory?.set(setup, time);
    scene.galaxy.aim(defaults.camera);
    if (setup?.dwarf) scene.galaxy.goHome();
    scene.galaxy.aim(camera as Partial<Camera>);
    Object.values(scene.panels)[0].move(values);
    scene.repaint();
    if (pins.length + scene.plots.pins.length > 0) scene.setPins(this.pinsOf(pins));
    return true;
  }

  private pinsOf(subjects: readonly Subject[]): Pin[] {
    const { scene, laboratory } = this,
      [label] = Object.keys(scene.declaration);
    const runs = scene.plots.pins.map(({ run }) => run);
    return subjects.map(({ stars, values, time, setup }) => {
      const run = setup && laboratory?.runOf(setup, runs);
      if (run) runs.push(run);
      const portion = (run?.stars ?? stars).with(values);
      return new Pin(run ?? scene.run, { [label]: { portion, properties: {} } }, time);
    });
  }

  /** Nothing if this part of the address is damaged. */
  private read(part: string): Subject | undefined {
    // A real dwarf has other controls and other stars. Words alone tell which, and they are checked below.
    const { dwarf, progenitor, host } = Object.fromEntries(new URLSearchParams(part));
    const kind = this.laboratory && setupOf({ dwarf, progenitor, host });
    const stars: Portion = kind ? (kind.dwarf && kind.make().stars) || extendedStars : this.defaults.stars;
    const times = kind
      ? [...new Set([...snapshotTimes(END, SNAPSHOTS.snapshotEvery), kind.until])].sort((a, b) => a - b)
      : this.scene.clock.times;
    const given = readFragment(part, [
      ...Object.entries(stars.parameters).map(([name, { min, max }]) => ({
        name,
        min,
        max,
        steps: stars.family.steps?.[name],
      })),
      { name: this.timeName, min: times[0], max: times[times.length - 1], steps: times },
      ...(kind?.settings ?? []),
    ]);
    if (!given) return undefined;
    const values = mapValues(stars.values, (value, name) =>
        Object.hasOwn(given, name) ? (given[name] as number) : value,
      ),
      time = (given[this.timeName] as number | undefined) ?? kind?.until ?? this.defaults.time;
    return { stars, values, time: Math.min(time, kind?.until ?? time), setup: kind && setupOf(given) };
  }

  private get cameraSettings(): Setting[] {
    const { homes } = this.scene.galaxy.view.contents.surroundings;
    return [
      { name: "frame", words: FRAMES.filter((frame) => homes[frame]) },
      { name: "show", words: SHOWS },
      { name: "width", min: 1e-6, max: 1e6 },
      { name: "azimuth", min: -Number.MAX_VALUE, max: Number.MAX_VALUE },
      { name: "elevation", min: -90, max: 90 },
    ];
  }
}
