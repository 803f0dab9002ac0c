// A stock slider without steps jumps a tenth of its range at each key. Ours move more finely.

const STEPS = 200;
const MOVES: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -20,
  PageUp: 20,
};

interface SliderElement extends Element {
  noUiSlider?: { get(): number; set(value: number): void; options: { range: { min: number; max: number } } };
}

export function moveSliderFinely(event: KeyboardEvent): void {
  const move = MOVES[event.key];
  if (!move || !(event.target instanceof Element)) return;
  const slider = event.target.closest<SliderElement>(
    ".tidelab-smooth .noUi-target:not([disabled])",
  )?.noUiSlider;
  if (!slider) return;
  const { min, max } = slider.options.range;
  slider.set(Number(slider.get()) + (move * (max - min)) / STEPS);
  event.preventDefault();
  event.stopPropagation();
}
