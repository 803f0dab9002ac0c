// The state of a page's sliders in its address: #alpha=3&beta=1&t=12.

/** What one slider accepts. */
export interface Setting {
  readonly name: string;
  readonly value: number;
  readonly min: number;
  readonly max: number;
  /** The only values that it takes, if it has such a list. */
  readonly steps?: readonly number[];
}

export type State = Readonly<Record<string, number>>;

export function nearestIndex(steps: readonly number[], value: number): number {
  return steps.reduce(
    (best, step, i) => (Math.abs(step - value) < Math.abs(steps[best] - value) ? i : best),
    0,
  );
}

export function writeFragment(state: State): string {
  return `#${new URLSearchParams(Object.entries(state).map(([name, value]) => [name, String(value)]))}`;
}

/**
 * What a fragment leaves out takes its default. If any part is damaged, all do:
 * half of somebody's view would pass for the whole.
 */
export function readFragment(
  fragment: string,
  settings: readonly Setting[],
): { state: State; isDamaged: boolean } {
  const defaults = Object.fromEntries(settings.map(({ name, value }) => [name, value]));
  const given = new Map<string, number>();
  for (const [name, text] of new URLSearchParams(fragment.replace(/^#/, ""))) {
    const setting = settings.find((known) => known.name === name);
    const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
    if (!setting || given.has(name) || !(value >= setting.min && value <= setting.max))
      return { state: defaults, isDamaged: true };
    given.set(name, setting.steps?.[nearestIndex(setting.steps, value)] ?? value);
  }
  return { state: { ...defaults, ...Object.fromEntries(given) }, isDamaged: false };
}
