// All that a reader has set in a page, to and from the page's address.

import type { Portion } from "../../physics/portions/portion.js";
import type { Scene } from "../explorer/scene.js";
import { type Camera, FRAMES, SHOWS } from "../view/camera.js";
import { readFragment, type Setting, type State, writeFragment } from "./fragment.js";
import type { Laboratory } from "./laboratory/laboratory.js";

const VIEW = "view.";

export class Address {
  private readonly timeName: string = "time";
  private readonly defaults: { state: State; camera: Camera };

  constructor(
    private readonly scene: Scene,
    private readonly laboratory?: Laboratory,
  ) {
    while (this.timeName in this.portion.parameters) this.timeName += "_";
    this.defaults = { state: this.state, camera: scene.galaxy.camera };
  }

  /** The values of all sliders. */
  get state(): State {
    const { scene, laboratory } = this;
    return {
      ...Object.values(scene.panels)[0].values,
      [this.timeName]: laboratory?.time ?? scene.clock.time,
      ...laboratory?.values,
    };
  }

  get fragment(): string {
    const camera = Object.entries(this.scene.galaxy.camera).map(([name, value]) => [VIEW + name, value]);
    return writeFragment({ ...this.state, ...Object.fromEntries(camera) });
  }

  /** What the fragment leaves out takes its default. Returns false if it is damaged, and then everything does. */
  follow(fragment: string): boolean {
    const { scene, laboratory, defaults } = this;
    // A real dwarf has other controls and other stars.
    const opening = laboratory?.opening(new URLSearchParams(fragment.replace(/^#/, "")).get("dwarf"));
    const given = readFragment(fragment, this.settingsFor(opening?.stars ?? this.portion, opening?.settings));
    if (!given) {
      this.follow("");
      return false;
    }
    const first = opening && { ...opening.stars.values, ...opening.values, time: defaults.state.time };
    const state = { ...(first ?? defaults.state), ...given } as Record<string, number>;
    const camera = Object.entries(given).flatMap(([name, value]) =>
      name.startsWith(VIEW) ? [[name.slice(VIEW.length), value]] : [],
    );
    // A laboratory's run may not have come so far yet, so it moves the clock itself.
    scene.clock.time = laboratory ? "last" : state[this.timeName];
    laboratory?.set(state, state[this.timeName]);
    scene.galaxy.aim(defaults.camera);
    if (laboratory && "dwarf" in state) scene.galaxy.goHome();
    scene.galaxy.aim(Object.fromEntries(camera) as Partial<Camera>);
    Object.values(scene.panels)[0].move(state);
    scene.repaint();
    return true;
  }

  private get portion(): Portion {
    return Object.values(this.scene.declaration)[0].portion;
  }

  private settingsFor({ parameters, family }: Portion, others: readonly Setting[] = []): Setting[] {
    const times = this.laboratory?.times ?? this.scene.clock.times;
    const { homes } = this.scene.galaxy.view.contents.surroundings;
    return [
      ...Object.entries(parameters).map(([name, { min, max }]) => ({
        name,
        min,
        max,
        steps: family.steps?.[name],
      })),
      { name: this.timeName, min: times[0], max: times[times.length - 1], steps: times },
      ...others,
      { name: `${VIEW}frame`, words: FRAMES.filter((frame) => homes[frame]) },
      { name: `${VIEW}show`, words: SHOWS },
      { name: `${VIEW}width`, min: 1e-6, max: 1e6 },
      { name: `${VIEW}azimuth`, min: -Number.MAX_VALUE, max: Number.MAX_VALUE },
      { name: `${VIEW}elevation`, min: -90, max: 90 },
    ];
  }
}
