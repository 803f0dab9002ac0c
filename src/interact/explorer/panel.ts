// The sliders and preset buttons of one portion.

import { mapValues } from "../../basics/records.js";
import { asPortion, type Portion, type PortionFunction } from "../../portions/portion.js";
import { compactStars, extendedStars } from "../../portions/schechter.js";
import { portionText } from "../display/summaries.js";
import { sliderFor } from "../interact.js";
import { HBox } from "../widgets/boxes.js";
import { Button } from "../widgets/choices.js";
import type { LogSlider, Slider } from "../widgets/sliders.js";

export class Panel extends HBox {
  sliders: Readonly<Record<string, Slider | LogSlider>> = {};
  private base: Portion;

  constructor(
    portion: Portion,
    private readonly presets: Readonly<Record<string, PortionFunction>> | undefined,
    private readonly onChange: () => void,
  ) {
    super();
    this.styled("row");
    this.base = portion;
    this.build();
  }

  /** Throws if the portion refuses the sliders' values. */
  read(): Portion {
    const values = mapValues(this.sliders, ({ value }) => value);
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
    if (!fits) return this.build();
    for (const [name, slider] of Object.entries(this.sliders)) slider.setQuietly(portion.values[name]);
  }

  private build(): void {
    const old = this.children;
    this.sliders = mapValues(this.base.parameters, (parameter, name) => {
      const slider = sliderFor({ ...parameter, tooltip: name });
      slider.onChange(this.onChange);
      return slider;
    });
    const buttons = Object.entries(this.presets ?? this.usualPresets()).map(([label, share]) => {
      const preset = asPortion(share, label);
      const onClick = (): void => {
        this.write(preset);
        this.onChange();
      };
      return new Button({ label, tooltip: portionText(preset), onClick });
    });
    this.children = [...Object.values(this.sliders), ...buttons];
    for (const widget of old) widget.close();
  }

  private usualPresets(): Record<string, Portion> {
    if (this.base.family === compactStars.family) return { C: compactStars, E: extendedStars };
    return Object.keys(this.sliders).length > 0 ? { Reset: this.base } : {};
  }
}
