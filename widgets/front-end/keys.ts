// Keys for our sliders. A stock one without steps jumps a tenth of its range at each press, and Notebook 7
// takes the arrows for its own shortcuts before a slider sees them.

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
  noUiSlider?: {
    get(): number | number[];
    set(values: number[]): void;
    options: { range: { min: number; max: number }; step?: number | null };
  };
}

export function moveSlider(event: KeyboardEvent): void {
  const move = MOVES[event.key];
  if (!move || !(event.target instanceof Element)) return;
  const slider = event.target.closest<SliderElement>(
    ".tidelab-slider .noUi-target:not([disabled])",
  )?.noUiSlider;
  if (!slider) return;
  const { range, step } = slider.options;
  const values = [slider.get()].flat().map(Number),
    handle = Number(event.target.getAttribute("data-handle"));
  slider.set(values.with(handle, values[handle] + move * (step ?? (range.max - range.min) / STEPS)));
  event.preventDefault();
  event.stopPropagation();
}

/** Notebook 7 also takes keys from the galaxy view, its menus and our buttons: 0 twice would restart the kernel. */
export function keepKeyFromHost(event: KeyboardEvent): void {
  const { target, key, ctrlKey, metaKey, altKey, shiftKey } = event;
  if (!(target instanceof HTMLElement) || ctrlKey || metaKey || altKey) return;
  if (key === "Escape" || (key === "Enter" && shiftKey)) return;
  if (!target.matches(".tidelab-surface, .tidelab-galaxy select, .tidelab-explorer button")) return;
  // The event goes no further, so its target's own handler is called from here.
  event.stopPropagation();
  target.onkeydown?.(event);
}
