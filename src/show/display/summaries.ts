// What each kind of object shows of itself.

import type { ColumnTable } from "arquero";
import { formatNumber } from "../../base/format-number.js";
import { brief } from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import { describeChoices, observationChoices } from "../../files/observations/choices.js";
import { choicesText, type Comparison } from "../../infer/fit/compare.js";
import type { FitResult } from "../../infer/fit/result.js";
import { isFitStarsResult } from "../../infer/jeans/result.js";
import { Reconstruction } from "../../infer/reconstruct/result.js";
import type { StreamFit } from "../../infer/stream-fit/result.js";
import { EquilibriumComponent } from "../../measure/equilibrium/equilibrium.js";
import { Dwarf } from "../../physics/dwarfs/dwarf.js";
import { buildModel } from "../../physics/kinds.js";
import { type Described, Model } from "../../physics/models/model.js";
import { evaluateAlong } from "../../physics/portions/evaluate.js";
import { isPortion, type Portion } from "../../physics/portions/portion.js";
import { describeMoment } from "../../physics/potentials/points.js";
import { Potential } from "../../physics/potentials/potential.js";
import {
  describeTerms,
  type HostTerm,
  isCompanion,
  isGrowing,
  isTurned,
} from "../../physics/potentials/terms.js";
import { Component } from "../../simulate/satellite/component.js";
import { Populations } from "../../simulate/satellite/populations.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { GENERAL_SOLVER, SOLVERS } from "../../simulate/stepping/solvers.js";
import { Survey } from "../../simulate/surveys/survey.js";
import { fitChart } from "../charts/inference/fit.js";
import { reconstructionChart } from "../charts/inference/reconstruction.js";
import { densityChart, portionChart } from "../charts/profiles.js";
import type { ChartSpec } from "../charts/spec.js";
import { streamTrackChart } from "../charts/streams/track.js";
import { isChartSpec } from "../widgets/specs.js";
import { dwarfCard, isObservation, observationCard } from "./dwarf-card.js";
import { card, escapeHtml, type Fact, grid, joined, paragraph, type Shown, showTable } from "./html.js";

/** Words, a chart, or both. */
export interface Summary {
  readonly words?: Shown;
  readonly chart?: ChartSpec;
}

const SMALL = { width: 260, height: 170 };

const listed = (values: readonly number[]): string => `(${values.map((value) => brief(value)).join(", ")})`;

export function portionText({ label, parameters }: Portion): string {
  const values = Object.values(parameters).map(({ label: name, value }) => `${name} = ${brief(value)}`);
  return values.length > 0 ? `${label}: ${values.join(", ")}` : label;
}

function modelFacts({ description, mass, scaleRadius, halfMassRadius, dynamicalTime }: Model): Fact[] {
  return [
    ["Model", description.kind],
    ["Mass", `${formatNumber(mass)} M☉`],
    ["Scale radius", `${formatNumber(scaleRadius)} kpc`],
    ["Half-mass radius", `${formatNumber(halfMassRadius)} kpc`],
    ["Dynamical time", `${formatNumber(dynamicalTime)} Gyr`],
  ];
}

function satelliteCard(satellite: Satellite): Shown {
  const { model, host, particles, times, settings, folder, history } = satellite;
  const start = satellite.run?.setup;
  const { resolvedRadius, resolvedPortion } = history;
  const span = `${times.length}, from ${brief(times[0])} to ${brief(times[times.length - 1])} Gyr`;
  return card(`Satellite of ${particles.toLocaleString("en")} particles`, [
    ...modelFacts(model),
    ["Host", host ? describeTerms(host.terms) : history.feelsTides ? "not known" : "none"],
    resolvedRadius !== undefined && [
      "Resolves",
      `${brief(resolvedRadius)} kpc${resolvedPortion ? `, for ${portionText(resolvedPortion)}` : ""}`,
    ],
    start &&
      host && [
        "Start",
        `${listed(start.position)} kpc, ${listed(start.velocity)} km/s${start.lookbackTime ? `, ${describeMoment(start.lookbackTime)}` : ""}`,
      ],
    start?.friction && ["Friction", "on the bound remnant"],
    [
      "Snapshots",
      times.length > 1 ? span : `1, at ${brief(times[0])} Gyr${start ? ": not evolved yet" : ""}`,
    ],
    settings && ["Gravity", SOLVERS[settings.gravity ?? GENERAL_SOLVER].describe(settings)],
    settings && [
      "Softening, longest step",
      `${brief(settings.softening)} kpc, ${brief(settings.timeStep)} Gyr`,
    ],
    folder ? ["Folder", folder] : undefined,
  ]);
}

export function componentCard(component: Component): Shown {
  return card("Component", [
    ["Portion", portionText(component.portion)],
    ["Mass", `${formatNumber(component.mass)} M☉`],
    ["Half-mass radius at start", `${formatNumber(component.halfMassRadius({ time: "first" }))} kpc`],
    ["Effective particles", Math.round(component.effectiveParticles).toLocaleString("en")],
  ]);
}

function componentSummary(component: Component): Summary {
  const { times } = component.run;
  const ends = [...new Set([times[0], times[times.length - 1]])];
  const curves = ends.map((time) => ({
    label: `${brief(time)} Gyr`,
    table: component.densityProfile({ time }),
  }));
  return { words: componentCard(component), chart: densityChart(curves, SMALL) };
}

function portionSummary(portion: Portion): Summary {
  const facts = Object.entries(portion.parameters).map(
    ([name, { label, value, min, max }]) =>
      [
        label === name ? name : `${label} (${name})`,
        `${brief(value)}, in ${brief(min)} to ${brief(max)}`,
      ] as const,
  );
  const words = card(`Portion: ${portion.label}`, facts);
  try {
    if (!evaluateAlong(portion, "energy", Float64Array.of(0.5))) return { words };
    // Stars of a given density may lie in the very bottom of the well, and know their model.
    const model = portion.family.model && buildModel(portion.family.model as Described);
    const axes = model && { deepestEnergy: model.deepestEnergy, logarithmic: true };
    return {
      words,
      chart: portionChart({ [portion.label]: portion }, { ...SMALL, ...axes, legend: "none" }),
    };
  } catch {
    // With no model at hand the energies are a guess, at which a sound portion may have no value.
    return { words };
  }
}

function equilibriumSummary(component: EquilibriumComponent): Summary {
  const words = card("Component in equilibrium", [
    ["Portion", portionText(component.portion)],
    ["Mass", `${formatNumber(component.mass)} M☉`],
    ["Half-mass radius", `${formatNumber(component.halfMassRadius())} kpc`],
  ]);
  return {
    words,
    chart: densityChart({ density: component.densityProfile() }, { ...SMALL, legend: "none" }),
  };
}

function populationsGrid({ components, darkMatter }: Populations): Shown {
  const rows = [...Object.entries(components), ["dark matter", darkMatter] as const].map(
    ([name, component]) => [
      name,
      formatNumber(component.mass),
      formatNumber(component.halfMassRadius({ time: "first" })),
      Math.round(component.effectiveParticles).toLocaleString("en"),
      component === darkMatter ? "the rest" : portionText(component.portion),
    ],
  );
  return grid([
    ["Population", "Mass (M☉)", "Initial half-mass radius (kpc)", "Effective particles", "Portion"],
    ...rows,
  ]);
}

function potentialCard({ terms }: Potential): Shown {
  const settings = (term: object): string =>
    Object.entries(term)
      .flatMap(([name, value]) => (typeof value === "number" ? `${name} ${formatNumber(value)}` : []))
      .join(", ");
  const row = (term: HostTerm): Fact => [
    describeTerms([term]),
    isCompanion(term)
      ? `${describeTerms(term.terms)}, today at ${listed(term.position)} with ${listed(term.velocity)}${term.friction ? ", with friction" : ""}`
      : isGrowing(term)
        ? `${term.terms.map(settings).join("; ")}; from ${term.span.join(" to ")} Gyr`
        : isTurned(term)
          ? `${[...term.terms, term].map(settings).filter(Boolean).join("; ")} about ${listed(term.axis)}`
          : term.kind === "multipole"
            ? `${term.harmonics.length} harmonics`
            : term.kind === "evolving"
              ? `${term.frames.length} multipoles, from ${formatNumber(term.times[0])} to ${formatNumber(term.times[term.times.length - 1])} Gyr`
              : settings(term),
  ];
  return card("Potential (kpc, km/s, M☉)", terms.map(row));
}

/** A result of `fit` is a comparison too. Both are plain objects. */
const isComparison = (value: unknown): value is Comparison & Partial<FitResult> =>
  isTable((value as Comparison)?.residuals) &&
  isTable((value as Comparison).curves) &&
  "chiSquared" in (value as object);

const isStreamFit = (value: unknown): value is StreamFit =>
  isTable((value as StreamFit)?.misfit) && isTable((value as StreamFit).track);

const preformatted = (text: string): Shown => ({
  text,
  html: `<pre style="white-space: pre-wrap; max-width: 100ch">${escapeHtml(text)}</pre>`,
});

function comparisonSummary(result: Comparison & Partial<FitResult>): Summary {
  const { chiSquared, points, summary } = result;
  const text =
    summary ??
    [`χ² = ${chiSquared.total.toFixed(1)} for ${points.total} points`, ...choicesText(result)].join("\n");
  return { words: preformatted(text), chart: fitChart(result) };
}

/** An observed profile starts with how it was read. */
function tableWithChoices(table: ColumnTable): Shown {
  const choices = observationChoices(table);
  if (!choices) return showTable(table);
  const { title, facts } = describeChoices(choices);
  return joined([card(`From ${title}`, facts), showTable(table)]);
}

/** Nothing for a value that has no look of its own. */
export function summaryOf(value: unknown): Summary | undefined {
  if (value instanceof Satellite) return { words: satelliteCard(value) };
  if (value instanceof Component) return componentSummary(value);
  if (value instanceof Dwarf) return { words: dwarfCard(value) };
  if (value instanceof Model) return { words: card("Model", modelFacts(value)) };
  if (value instanceof EquilibriumComponent) return equilibriumSummary(value);
  if (value instanceof Populations) return { words: populationsGrid(value) };
  if (value instanceof Potential) return { words: potentialCard(value) };
  if (value instanceof Reconstruction)
    return { words: preformatted(value.summary), chart: reconstructionChart(value) };
  if (value instanceof Survey)
    return { words: joined([paragraph(`Survey in ${value.folder}`), showTable(value.runs)]) };
  if (isFitStarsResult(value)) return { words: preformatted(value.summary), chart: fitChart(value) };
  if (isComparison(value)) return comparisonSummary(value);
  if (isStreamFit(value)) {
    const { summary, track, observed } = value;
    return { words: preformatted(summary), chart: streamTrackChart(track, { observed }) };
  }
  if (isObservation(value)) return { words: observationCard(value) };
  if (isPortion(value)) return portionSummary(value);
  if (isTable(value)) return { words: tableWithChoices(value) };
  if (isChartSpec(value)) return { chart: value };
  return undefined;
}
