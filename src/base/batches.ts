// A user's function may live in another process, as a NumPy function does. A call then costs as much for one point as
// for thousands, so a loop runs twice: once to note the points, and once with the answers.

/** A batch gathers only one kind, since a portion may tabulate a density on first use, and must keep true values. */
export type Arguments = "integrals" | "coordinates";

/** Gets the arguments of all the points, one point after another. */
type Ask = (given: readonly unknown[], points: number) => ArrayLike<number>;

interface Tape {
  readonly given: unknown[];
  points: number;
  answers?: ArrayLike<number>;
  played: number;
}

/** A valid share, density or distribution function. */
const STAND_IN = 0.5;

let batch: { readonly kind: Arguments; readonly tapes: Map<Ask, Tape>; isNoting: boolean } | undefined;

function during<Result>(inner: typeof batch, work: () => Result): Result {
  const outer = batch;
  batch = inner;
  try {
    return work();
  } finally {
    batch = outer;
  }
}

/** Whether what is being computed rests on values that are not the function's own, and so must not be kept. */
export const hasStandIns = (): boolean => batch !== undefined && batch.isNoting && batch.tapes.size > 0;

/** Gives the result of `loop`, which may run twice, and so must keep nothing outside itself except by `remembered`. */
export function inBatch<Result>(kind: Arguments, loop: () => Result): Result {
  const own = { kind, tapes: new Map<Ask, Tape>(), isNoting: true };
  try {
    const result = during(own, loop);
    if (own.tapes.size === 0) return result;
  } catch (error) {
    if (own.tapes.size === 0) throw error;
  }
  for (const [ask, tape] of own.tapes) tape.answers = during(undefined, () => ask(tape.given, tape.points));
  own.isNoting = false;
  return during(own, loop);
}

/** The value at one point of a function that is best asked for many. */
export function batchedValue(kind: Arguments, ask: Ask, point: readonly unknown[]): number {
  let tape = batch?.tapes.get(ask);
  if (batch?.kind === kind && batch.isNoting) {
    if (!tape) batch.tapes.set(ask, (tape = { given: [], points: 0, played: 0 }));
    tape.given.push(...point);
    tape.points++;
    return STAND_IN;
  }
  if (tape?.answers && tape.played < tape.points) {
    const { given, played } = tape;
    // The true answers may lead the loop to other points than the stand-in did.
    if (point.every((value, k) => Object.is(value, given[played * point.length + k])))
      return tape.answers[tape.played++];
  }
  return during(undefined, () => ask(point, 1))[0];
}
