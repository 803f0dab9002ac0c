// What the parameter file of ChaNGa, Gasoline or pkdgrav says of a Tipsy snapshot, whose header has only a time.

import { paths } from "../../base/files.js";
import type { Vector } from "../../base/particles.js";
import type { Files } from "../../base/platform/contract.js";
import { ageInHubbleTimes } from "./cosmology.js";
import type { Expansion, Layout } from "./layout.js";
import { foldersAround, givenParameters, type ParameterFile, parametersIn } from "./side-files.js";
import { completeUnits, type UnitHints, type UnitScales } from "./units.js";

/** Lengths are comoving, and velocities are their rate of change. */
export const TIPSY_POWERS: UnitScales = { length: 1, mass: 0, velocity: 1 };

/** H₀ where G and the critical density are 1, which is pkdgrav3's default. */
const CRITICAL_HUBBLE = Math.sqrt((8 * Math.PI) / 3);
const DEFAULT_NAMES = ["pargrav", "gasoline", "pkdgrav", "pkdgrav3"];
const DECISIVE = ["dKpcUnit", "dMsolUnit", "bComove", "dHubble0", "dOmega0", "dLambda"];

export const tipsyUnits = (stated: Partial<UnitScales>): UnitHints => ({
  stated: completeUnits(stated) ?? stated,
  G: 1,
  convention: completeUnits({ length: 1, mass: 1e10 }) as UnitScales,
  owner: "pynbody for Tipsy files, with G = 1",
});

function names(snapshot: string, { path, values }: ParameterFile): boolean {
  const name = paths.basename(snapshot);
  const outputs = values.has("achOutName") ? [values.get("achOutName")] : DEFAULT_NAMES;
  return [...outputs, values.get("achInFile"), path.replace(/\.\w+$/, "")].some(
    (stem) => stem && (name === paths.basename(stem) || name.startsWith(`${paths.basename(stem)}.`)),
  );
}

function findParameters(files: Files, snapshot: string, doubts: string[]): ParameterFile | undefined {
  const [beside, above = []] = foldersAround(snapshot).map((folder) =>
    parametersIn(files, folder, /\.par(am)?$/),
  );
  const [first, ...others] =
    [beside, above]
      .map((found) => found.filter((file) => names(snapshot, file)))
      .find((found) => found.length) ?? [];
  const rival = others.find(({ values }) =>
    DECISIVE.some((key) => values.get(key) !== first.values.get(key)),
  );
  if (rival) {
    doubts.push(
      `${first.path} and ${rival.path} both name ${snapshot}, and differ in their units or cosmology. The first is used. Choose one with parameterFile.`,
    );
  }
  const unused = beside.find(
    ({ values }) => Number(values.get("bComove")) || values.get("bComove") === "True",
  );
  if (!first && unused) {
    doubts.push(
      `${snapshot} is read as an ordinary snapshot, since ${unused.path}, which is of a cosmological run, does not name it. If they belong together, give that file as parameterFile.`,
    );
  }
  return first;
}

export function describeTipsyRun(
  files: Files,
  snapshot: string,
  time: number,
  parameterFile: string | undefined,
): Omit<Layout, "path" | "format" | "time" | "sections"> {
  const doubts: string[] = [];
  const file = parameterFile
    ? givenParameters(files, parameterFile, ...DECISIVE, "achInFile", "achOutName")
    : findParameters(files, snapshot, doubts);
  // pkdgrav3's file is Python, so it has True and False, lists, and perhaps expressions.
  const list = (name: string): number[] => {
    const text = file?.values.get(name);
    const cells = text?.replace("True", "1").replace("False", "0").replace(/[[\]]/g, "").split(",") ?? [];
    if (cells.every((cell) => Number.isFinite(Number(cell)))) return cells.map(Number);
    doubts.push(
      `${file?.path} sets ${name} to "${text}", which is no plain number and is not used. Write its value there.`,
    );
    return [NaN];
  };
  const value = (name: string): number | undefined => list(name)[0];

  const isComoving = Boolean(value("bComove"));
  const hubble = value("dHubble0") ?? (file?.path.endsWith(".par") ? CRITICAL_HUBBLE : NaN);
  let stated: Partial<UnitScales> = {
    length: value("dKpcUnit") || undefined,
    mass: value("dMsolUnit") || undefined,
  };
  const [side, h] = isComoving && !completeUnits(stated) ? [value("dBoxSize"), value("h")] : [];
  // pkdgrav3's unit of length is then the box, of dBoxSize Mpc/h, and H₀ fixes the unit of time.
  if (side && h && hubble) stated = { length: (1000 * side) / h, velocity: (100 * side) / hubble };

  const expansion = (): Expansion => {
    const densities = {
      matter: value("dOmega0") ?? 1,
      lambda: value("dLambda") ?? 0,
      radiation: value("dOmegaRad"),
      ...(value("dQuintess")
        ? { darkEnergy: value("dQuintess"), w: -0.5 }
        : { darkEnergy: value("dOmegaDE"), w: value("w0") }),
    };
    const age = value("wa") ? NaN : ageInHubbleTimes(time, densities) / (hubble || NaN);
    return {
      scaleFactor: time,
      powers: TIPSY_POWERS,
      age: ({ timeUnit, isAssumed }) => (isAssumed ? NaN : age * timeUnit),
    };
  };
  const box = (): Vector => {
    const periods = list("dPeriod");
    return [0, 1, 2].map(
      (k) => value(`d${"xyz"[k]}Period`) ?? periods[k] ?? periods[0] ?? 1,
    ) as unknown as Vector;
  };
  return {
    units: tipsyUnits(stated),
    h: completeUnits(stated) && "included",
    expansion: isComoving ? expansion() : undefined,
    boxSize: value("bPeriodic") ? box() : undefined,
    isBoxCentred: true,
    parameterFile: file?.path,
    doubts: [...new Set(doubts)],
  };
}
