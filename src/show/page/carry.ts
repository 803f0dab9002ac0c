// Finds the form in which a portion can travel to a page, or the reason that there is none.

import { packNumbers } from "../../base/packed-numbers.js";
import { linearGrid, logGrid } from "../../base/numerics/grids.js";
import { brief } from "../../base/options.js";
import { collectWarnings } from "../../base/warnings.js";
import { fineValues, type Nodes, nodeValues } from "../../measure/response/nodes.js";
import { evaluateAlong } from "../../physics/portions/evaluate.js";
import { AmplitudeError } from "../../physics/portions/limits.js";
import type { Family, Parameter, Portion, Values } from "../../physics/portions/portion.js";
import { type CarriedPortion, compile, type PortionTable } from "./carried-portion.js";
import { rounded } from "./packing.js";

/** The steps of each slider in a table, by how many sliders there are beside the amplitude's. */
const TABLE_STEPS = [1, 97, 17];
const TABLE_BITS = 15;

export function cannotTravel({ label }: Portion, reason: string): Error {
  return new RangeError(`The portion "${label}" cannot travel to a page: ${reason}`);
}

/** `count` short numbers over the parameter's range, with its present value among them. */
function stepsOf({ min, max, scale, value }: Parameter, count: number): number[] {
  const inner = (scale === "log" ? logGrid : linearGrid)(min, max, count).subarray(1, -1);
  const short = Array.from(inner, (step) => Number(brief(step, 3))).filter(
    (step) => step > min && step < max,
  );
  return [...new Set([min, ...short, max, value])].sort((a, b) => a - b);
}

function codeOf({ declared, bind }: Family): string {
  const text = String(declared ?? bind);
  const isMethod = /^(?!function\b)[\w$]+\s*\(/.test(text);
  const callable = isMethod ? `function ${text}` : text;
  return declared
    ? `((share) => (values) => (integrals) => share(integrals, values))(${callable})`
    : callable;
}

/** Why the family's code, run without its surroundings, is not the portion; nothing if it is. */
function faultOfCode(portion: Portion, nodes: Nodes): string | undefined {
  const along = nodeValues(nodes).filter((_, node) => node % 8 === 0);
  const trials = Object.entries(portion.parameters).flatMap(([name, parameter]) =>
    stepsOf(parameter, 5).map((value) => ({ ...portion.values, [name]: value })),
  );
  try {
    const copy = compile(codeOf(portion.family));
    for (const values of trials) {
      const [theirs, ours] = [copy, portion.family.bind].map((bind) =>
        String(evaluateAlong(bind(values), nodes.integral, along)),
      );
      if (theirs !== ours) return "its function gives other values when it is copied";
    }
    return undefined;
  } catch (error) {
    return error instanceof ReferenceError ? error.message : "its function does not run when it is copied";
  }
}

/** The largest amplitude, up to its slider's end, that passes the family's own check. */
function largestAmplitude({ family, parameters }: Portion, amplitude: string, values: Values): number {
  const { max } = parameters[amplitude];
  try {
    family.check?.({ ...values, [amplitude]: max });
    return max;
  } catch (error) {
    if (error instanceof AmplitudeError) return error.largestAmplitude;
    throw error;
  }
}

function tabulate(portion: Portion, shapes: readonly string[], nodes: Nodes): PortionTable {
  const { amplitude, bind, check } = portion.family;
  const steps = Object.fromEntries(
    shapes.map((name) => [name, stepsOf(portion.parameters[name], TABLE_STEPS[shapes.length])]),
  );
  // A small amplitude, since the present one may not fit at every step.
  const { min = 1, max = 1 } = amplitude === undefined ? {} : portion.parameters[amplitude];
  const factor = min > 0 ? min : max / 1e6;
  const grid = shapes.reduce<Values[]>(
    (rows, name) => rows.flatMap((row) => steps[name].map((value) => ({ ...row, [name]: value }))),
    [amplitude === undefined ? {} : { [amplitude]: factor }],
  );
  const along = fineValues(nodes),
    rows = new Float32Array(grid.length * along.length);
  const refusals: Record<number, string> = {},
    warnings: Record<number, string> = {};
  const largest = check && amplitude ? grid.map(() => max) : undefined;
  for (const [row, values] of grid.entries()) {
    const tabulate = (): void => {
      if (largest && amplitude) largest[row] = largestAmplitude(portion, amplitude, values);
      const shares = evaluateAlong(bind(values), nodes.integral, along);
      if (!shares) throw new RangeError("Here it reads a second integral, which a page does not hold.");
      rows.set(
        shares.map((share) => share / factor),
        row * along.length,
      );
    };
    // A warning is for the reader who moves a slider to this step, and the page shows it then. So are the portion's own,
    // which its author sees too, but not once for every energy.
    const { warn } = console;
    console.warn = (message) => {
      if (!Object.values(warnings).includes(String(message))) warn(message);
      warnings[row] = String(message);
    };
    try {
      for (const { message } of collectWarnings(tabulate).warnings) warnings[row] = message;
    } catch (error) {
      refusals[row] = error instanceof Error ? error.message : String(error);
    } finally {
      console.warn = warn;
    }
  }
  return { steps, rows: packNumbers(rounded(rows, TABLE_BITS)), largest, refusals, warnings };
}

export function carryPortion(given: Portion, nodes: Nodes): CarriedPortion {
  const isComplement = given.family.opposite !== undefined;
  const portion = isComplement ? given.complement() : given;
  const { label, parameters, family } = portion;
  const { amplitude, formula, effects } = family;
  const carried = { label, parameters, amplitude, formula, effects, isComplement };
  if (Object.keys(parameters).length === 0) return { ...carried, form: tabulate(portion, [], nodes) };
  const fault = faultOfCode(portion, nodes);
  if (!fault) return { ...carried, form: codeOf(family) };
  const shapes = Object.keys(parameters).filter((name) => name !== family.amplitude);
  if (shapes.length < TABLE_STEPS.length) return { ...carried, form: tabulate(portion, shapes, nodes) };
  throw cannotTravel(
    given,
    `${fault}, and its ${shapes.length} parameters are too many for a table. ` +
      "Write the function with only its arguments and Math, or keep two parameters and an amplitude.",
  );
}
