// The formula, the sliders and the preset buttons of one portion.

import { nearestIndex } from "../../base/numerics/grids.js";
import { mapValues } from "../../base/records.js";
import { asPortion, type Portion, type PortionFunction } from "../../physics/portions/portion.js";
import { compactStars, extendedStars } from "../../physics/portions/schechter.js";
import { escapeHtml } from "../display/html.js";
import { portionText } from "../display/summaries.js";
import { closeAll, HBox, VBox } from "../widgets/boxes.js";
import { Button } from "../widgets/choices.js";
import { Markup } from "../widgets/indicators.js";
import { type LogSlider, type Slider, sliderFor } from "../widgets/sliders.js";
import type { Widget } from "../widgets/widget.js";

const SYMBOLS = "P is the stars' share of a particle, and E its binding energy at the start, in GM/a.";

/** Text in which x^n is set as a power. */
export function words(text: string, look: string): Widget {
  const markup = new Markup().styled(look);
  markup.show({ text, html: escapeHtml(text).replace(/\^(−?[\p{L}\d.]+)/gu, "<sup>$1</sup>") });
  return markup;
}

/** Small words for below a slider. */
export const captionOf = (text: string): Widget => words(text, "caption");

export class Panel extends VBox {
  sliders: Readonly<Record<string, Slider | LogSlider>> = {};
  private base: Portion;
  /** What the user last asked for. The slider may show less, if no more fits. */
  private amplitude: number | undefined;

  /** `onChange` hears whether a slider other than the amplitude's has moved. */
  constructor(
    portion: Portion,
    private readonly presets: Readonly<Record<string, PortionFunction>> | undefined,
    private readonly onChange: (isReshaped: boolean) => void,
  ) {
    super();
    this.styled("panel");
    this.base = portion;
    this.build();
  }

  /** As the sliders stand. */
  get values(): Record<string, number> {
    return mapValues(this.sliders, ({ value }) => value);
  }

  /** Throws if the portion refuses the sliders' values. */
  read(): Portion {
    const { amplitude } = this.base.family;
    const values = {
      ...this.values,
      ...(amplitude && this.amplitude !== undefined && { [amplitude]: this.amplitude }),
    };
    const isSame = Object.entries(values).every(([name, value]) => value === this.base.values[name]);
    return isSame ? this.base : this.base.with(values);
  }

  /** Moves the sliders, or makes new ones if these cannot show the portion. Calls nobody. */
  write(portion: Portion): void {
    const fits =
      portion.family.rules === this.base.family.rules &&
      Object.entries(this.sliders).every(
        ([name, { min, max }]) => portion.values[name] >= min && portion.values[name] <= max,
      );
    this.base = portion;
    if (fits) this.move(portion.values);
    else this.build();
  }

  /** Moves sliders to values within their ranges. Calls nobody. */
  move(values: Readonly<Record<string, number>>): void {
    for (const [name, slider] of Object.entries(this.sliders)) slider.setQuietly(values[name]);
    this.amplitude = values[this.base.family.amplitude ?? ""];
  }

  /** Moves the amplitude's slider to that of the portion as it is drawn. Returns false if it does not reach so low. */
  showAmplitude({ family: { amplitude }, values }: Portion): boolean {
    if (!amplitude) return true;
    const slider = this.sliders[amplitude];
    slider.setQuietly(Math.max(slider.min, values[amplitude]));
    return values[amplitude] >= slider.min;
  }

  private build(): void {
    const old = this.children;
    const { amplitude, formula, effects, steps } = this.base.family;
    this.amplitude = this.base.values[amplitude ?? ""];
    this.sliders = mapValues(this.base.parameters, (parameter, name) => {
      const slider = sliderFor({ ...parameter, tooltip: name }),
        known = steps?.[name];
      if (known) slider.model.set({ steps: known });
      slider.onChange((value) => {
        if (slider.isEcho) return;
        if (known) slider.setQuietly(known[nearestIndex(known, value)]);
        if (name === amplitude) this.amplitude = slider.value;
        this.onChange(name !== amplitude);
      });
      return slider;
    });
    const buttons = Object.entries(this.presets ?? this.usualPresets()).map(([label, share]) => {
      const preset = asPortion(share, label);
      const onClick = (): void => {
        this.write(preset);
        this.onChange(false);
      };
      return new Button({ label, tooltip: portionText(preset), onClick });
    });
    this.children = [
      ...(formula ? [words(formula, "formula")] : []),
      // A stored page has only a copy of the family.
      ...(formula === compactStars.family.formula ? [words(SYMBOLS, "symbols")] : []),
      ...Object.entries(this.sliders).flatMap(([name, slider]) =>
        effects?.[name] ? [slider, captionOf(effects[name])] : slider,
      ),
      new HBox(buttons).styled("row"),
    ];
    for (const widget of old) closeAll(widget);
  }

  private usualPresets(): Record<string, Portion> {
    if (this.base.family === compactStars.family)
      return { "Compact (C)": compactStars, "Extended (E)": extendedStars };
    return Object.keys(this.sliders).length > 0 ? { Reset: this.base } : {};
  }
}
