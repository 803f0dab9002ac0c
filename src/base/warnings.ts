// The one way in which the library says that a result deserves doubt, and the one way to collect what it says.

import { platform } from "#platform";
import { isMapping } from "./records.js";
import { show } from "./wording.js";

const CODES = [
  ...["ambiguousFile", "incompleteFile", "writtenFile", "doubtfulData", "assumed", "doubtfulCode", "chart"],
  ...["doubtfulUnit", "negativeDistribution", "notInEquilibrium", "approximatePotential", "longStep"],
  ...["unresolved", "fewParticles", "disrupted", "doubtfulTails"],
  ...["notAwaited", "unfinished", "notLanded", "notToday"],
  ...["onBound", "notConverged", "poorFit", "wideRings", "sharpPortion", "stellarMass", "massNotFitted"],
  ...["haloShape", "noPortion", "thinEnsemble", "noRemnant", "numericalLoss", "lowerLimit"],
  ...["tension", "trialsDisagree", "linearTides", "olderMethod"],
  ...["fewStars", "upperLimit", "selectedStars", "flattened", "tides", "onePopulation", "foreground"],
] as const;

/**
 * Which doubt a warning or a flag is about. Later releases may add more.
 * @remarks
 * - `unresolved`, `fewParticles`, `longStep`: the run's own errors may decide the result. See docs/trust.md.
 * - `disrupted`, `doubtfulTails`: nothing is bound any more, or the tails cannot be measured as you asked.
 * - `notAwaited`, `unfinished`: the run has not got that far yet.
 * - `notLanded`, `notToday`: the run ends away from the real galaxy, or you chose a snapshot that is not today's.
 * - `negativeDistribution`, `notInEquilibrium`, `approximatePotential`: a model or a host is not quite the one that
 *   you described, or will not stay so.
 * - `ambiguousFile`, `incompleteFile`, `doubtfulData`: a file can be read in several ways, lacks something, or holds
 *   suspicious values.
 * - `doubtfulUnit`: a value is too large even for a galaxy cluster, or does not suit the system's own scales.
 * - `writtenFile`: a file that tidelab wrote lacks something, or an older file was set aside for it.
 * - `assumed`: tidelab chose a default that you may not have meant.
 * - `doubtfulCode`, `chart`: a cell may not do what it seems to, or a chart could not be drawn as described.
 *
 * `FitFlag`, `FitStarsFlag` and docs/reconstruct.md explain the other codes.
 */
export type WarningCode = (typeof CODES)[number];

/** One reason to doubt a result. */
export interface Diagnostic<Code extends WarningCode = WarningCode> {
  /** For programs to test. It stays the same in later releases. */
  readonly code: Code;
  /** For people: what is wrong, and what to do. Its wording may change. */
  readonly message: string;
}

/** A diagnostic that a result keeps in its `flags`. */
export interface Flag<Code extends WarningCode = WarningCode> extends Diagnostic<Code> {
  /** The same as `code`. */
  readonly kind: Code;
}

export const raiseFlag = <Code extends WarningCode>(code: Code, message: string): Flag<Code> => ({
  code,
  kind: code,
  message,
});

interface Collector {
  readonly outer?: Collector;
  readonly told: WeakMap<object, Set<unknown>>;
  takes(code: WarningCode): boolean;
  hear(warning: Diagnostic, aside?: string): void;
}

const CONSOLE: Collector = {
  told: new WeakMap(),
  takes: () => true,
  hear: ({ message }, aside) => console.warn(`tidelab warning: ${message}${aside ? ` ${aside}` : ""}`),
};
const scope = platform.asyncScope<Collector>();

function collectorOf(code: WarningCode): Collector {
  let collector = scope.getStore() ?? CONSOLE;
  while (!collector.takes(code)) collector = collector.outer ?? CONSOLE;
  return collector;
}

export const warn = (code: WarningCode, message: string): void => collectorOf(code).hear({ code, message });

/**
 * Warns of each `topic` of a `subject` once. A warning that was collected has not been printed, so it can still be.
 * Only a printed warning ends with the `aside`.
 */
export function warnOnce(
  subject: object,
  code: WarningCode,
  message: () => string,
  { topic = code, aside }: { topic?: unknown; aside?: string } = {},
): void {
  const collector = collectorOf(code),
    topics = collector.told.get(subject) ?? new Set();
  if (topics.has(topic)) return;
  collector.told.set(subject, topics.add(topic));
  collector.hear({ code, message: message() }, aside);
}

export interface CollectOptions {
  /** The warnings to collect. Others are printed as usual. Default: all. */
  codes?: readonly WarningCode[];
}

/** What some work gave, and the warnings that it drew. */
export interface Collected<Result> {
  readonly result: Result;
  readonly warnings: readonly Diagnostic[];
}

/**
 * Calls `work`, and gives back its warnings instead of printing them. If `work` is async, await the result.
 * @remarks
 * Other code that runs meanwhile still warns. In a browser, only what comes before the first `await` is collected.
 * @example
 * const { result, warnings } = collectWarnings(() => stars.halfMassRadius({ time: "last" }));
 * console.log(result, warnings.some(({ code }) => code === "unresolved"));
 */
export function collectWarnings<Result>(
  work: () => Promise<Result>,
  options?: CollectOptions,
): Promise<Collected<Result>>;
export function collectWarnings<Result>(work: () => Result, options?: CollectOptions): Collected<Result>;
export function collectWarnings(work: () => unknown, options: unknown = {}): unknown {
  // Checked by hand, since the checks of options themselves warn.
  const refusal = (what: string, wanted: string, value: unknown): RangeError =>
    new RangeError(`collectWarnings: ${what} must be ${wanted}, but got ${show(value)}.`);
  if (typeof work !== "function")
    throw refusal("the first argument", "a function, such as () => fit({ … })", work);
  if (!isMapping(options) || Object.keys(options).some((key) => key !== "codes"))
    throw new TypeError(`collectWarnings takes only the option { codes }, but got ${show(options)}.`);
  const { codes } = options as CollectOptions;
  if (codes !== undefined && !(Array.isArray(codes) && codes.every((code) => CODES.includes(code))))
    throw refusal("codes", `a list of some of ${CODES.join(", ")}`, codes);
  const warnings: Diagnostic[] = [];
  // Timers that the work sets keep its scope, but nobody would read what they add.
  let isOpen = true,
    result: unknown;
  const close = (): void => void (isOpen = false);
  const collector: Collector = {
    outer: scope.getStore(),
    told: new WeakMap(),
    takes: (code) => isOpen && (codes?.includes(code) ?? true),
    hear: (warning) => warnings.push(warning),
  };
  try {
    result = scope.run(collector, work);
  } finally {
    if (!(result instanceof Promise)) close();
  }
  if (!(result instanceof Promise)) return { result, warnings };
  return result.finally(close).then((settled: unknown) => ({ result: settled, warnings }));
}

/** Gives each warning of `work` to `hear` as it comes, as well as those of any listener or timer that the work leaves. */
export function hearWarnings<Result>(hear: (warning: Diagnostic) => void, work: () => Result): Result {
  return scope.run({ told: new WeakMap(), takes: () => true, hear }, work);
}

/** Makes a user's function warn to whoever hears the code that handed it over, whatever the library collects meanwhile. */
export function heardByCaller<Args extends unknown[], Result>(
  given: (...args: Args) => Result,
): (...args: Args) => Result {
  const collector = scope.getStore() ?? CONSOLE;
  return (...args) => scope.run(collector, () => given(...args));
}
