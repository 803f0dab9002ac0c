// The laboratory's menus and sliders, and the set-up that an address or a move of one of them asks for.

import { mapValues, without } from "../../../base/records.js";
import { paragraph } from "../../display/html.js";
import { captionOf, words } from "../../explorer/panel.js";
import { HBox, VBox } from "../../widgets/boxes.js";
import { Button, Dropdown } from "../../widgets/choices.js";
import { Markup } from "../../widgets/indicators.js";
import { type RangeControl, sliderFor } from "../../widgets/sliders.js";
import type { State } from "../fragment.js";
import { experiment, PARAMETERS, PRESETS } from "./experiment.js";
import { DWARFS, realDwarf } from "./real-dwarfs.js";
import { HOSTS, type Setup } from "./setup.js";
import { sketch, SKETCHED } from "./sketches.js";

const OWN = "Your own";

/** What `given` leaves out takes its default. */
export function setupOf(given: State): Setup {
  if (DWARFS.includes(given.progenitor as string)) return realDwarf(given);
  return SKETCHED.includes(given.dwarf as string) ? sketch(given) : experiment(given);
}

export class Controls extends VBox {
  readonly sliders: Readonly<Record<string, RangeControl>>;
  readonly preset = new Dropdown({ label: "Preset", options: [...Object.keys(PRESETS), ...DWARFS, OWN] });
  readonly host = new Dropdown({
    label: "Host",
    options: Object.fromEntries(Object.entries(HOSTS).map(([word, label]) => [label, word])),
  });
  private setup: Setup;
  /** The sliders' values, while a real dwarf is on show. */
  private own: State;
  private readonly holder = new VBox().styled("panel");

  constructor(
    first: Setup,
    private readonly onChange: (setup: Setup) => void,
  ) {
    super();
    [this.setup, this.own] = [first, first.values];
    this.sliders = mapValues(PARAMETERS, (parameter, name) => {
      const slider = sliderFor({ ...without(parameter, "effect"), tooltip: name });
      slider.onChange((moved) => {
        const values: State = { ...this.setup.values, [name]: moved, steps: "long" };
        // Either end of the orbit pushes the other along.
        const isCrossed = values.pericentre > values.apocentre;
        this.ask({ ...values, ...(isCrossed && { pericentre: moved, apocentre: moved }) });
      });
      return slider;
    });
    this.preset.onChange((name) => {
      if (DWARFS.includes(name)) return this.ask({ progenitor: name, host: this.host.value });
      this.ask({ ...(PRESETS[name] ?? this.own), steps: "long" });
      this.preset.setQuietly(name);
    });
    this.host.onChange((host) => this.ask({ ...this.setup.values, host }));
    this.styled("panel").children = [
      words("Choose the halo and the orbit", "heading"),
      this.preset,
      this.holder,
    ];
    this.show(first);
  }

  /** Calls nobody. */
  show(setup: Setup): void {
    const { values, dwarf, name } = setup;
    const isNew = this.holder.children.length === 0 || setup.note !== this.setup.note;
    this.setup = setup;
    if (dwarf) this.host.setQuietly(values.host as string);
    else this.own = values;
    for (const [key, slider] of Object.entries(this.sliders))
      if (key in values) slider.setQuietly(values[key] as number);
    this.preset.setQuietly(dwarf ?? (name in PRESETS ? name : OWN));
    if (isNew) this.lay(setup);
  }

  private ask(values: State): void {
    this.onChange(setupOf(values));
  }

  private lay({ values, dwarf, note: text, expected }: Setup): void {
    const note = new Markup().styled("outcome");
    note.show(paragraph(text ?? ""));
    const onClick = (): void => this.ask({ progenitor: dwarf as string, host: this.host.value });
    this.holder.children = [
      ...(dwarf ? [this.host] : []),
      ...Object.entries(PARAMETERS).flatMap(([name, { effect }]) =>
        name in values ? [this.sliders[name], captionOf(effect)] : [],
      ),
      ...(text ? [note] : []),
      ...(dwarf && !expected
        ? [new HBox([new Button({ label: "Start from the atlas", onClick })]).styled("row")]
        : []),
    ];
  }
}
