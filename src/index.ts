// The library as users get it: the names of public.ts, made to refuse arguments that they would ignore.
// test/refusals.test.js fails for any public function, class or method that is missing here.

import { mapValues } from "./base/records.js";
import { strict, strictMethods } from "./base/strict-calls.js";
import { Reconstruction } from "./infer/reconstruct/result.js";
import { EquilibriumComponent } from "./measure/equilibrium/equilibrium.js";
import { Dwarf } from "./physics/dwarfs/dwarf.js";
import { AxisymmetricModel } from "./physics/models/flattened/axisymmetric-model.js";
import { SmoothModel } from "./physics/models/smooth-model.js";
import { SphericalModel } from "./physics/models/spheres/spherical-model.js";
import { Potential } from "./physics/potentials/potential.js";
import * as library from "./public.js";
import { Explorer } from "./show/explorer/explorer.js";
import { ReconstructionExplorer } from "./show/explorer/reconstruction.js";
import { Interaction } from "./show/widgets/interact.js";
import { Control, Widget } from "./show/widgets/widget.js";
import { Component } from "./simulate/satellite/component.js";
import { Populations } from "./simulate/satellite/populations.js";
import { Response } from "./simulate/satellite/response.js";

export * from "./public.js";

const OF_ANY_COMPONENT = ["complement", "halfMassRadius", "massRadius"] as const;
const PROFILES = ["densityProfile", "kinematicProfile", "projectedProfile"] as const;
const ACTION = { isAction: true };

strictMethods(Potential.prototype, ["potential", "density", "acceleration", "circularSpeed", "companions"]);
strictMethods(SmoothModel.prototype, ["integralsAt"]);
strictMethods(SphericalModel.prototype, ["density", "enclosedMass", "potential", "distributionFunction"]);
strictMethods(AxisymmetricModel.prototype, ["density", "enclosedMass", "potential"]);
strictMethods(Dwarf.prototype, ["drawOrbits", "suggest"]);
strictMethods(EquilibriumComponent.prototype, [...OF_ANY_COMPONENT, ...PROFILES]);
strictMethods(EquilibriumComponent.prototype, ["distributionFunction", "density", "enclosedMass"]);
strictMethods(Component.prototype, [...OF_ANY_COMPONENT, ...PROFILES, "trustedRadius", "shape", "tails"]);
strictMethods(Component.prototype, ["massHistory", "boundHistory", "rotationCurve", "surfaceDensityMap"]);
strictMethods(Component.prototype, ["jFactor", "dFactor"]);
strictMethods(Populations.prototype, ["propertyProfile"]);
strictMethods(Response.prototype, ["component", "populations"]);
strictMethods(library.Satellite.prototype, ["evolve", "controlRun", "snapshot", "centre", "remnantHistory"]);
strictMethods(library.Satellite.prototype, ["component", "populations", "response"]);
strictMethods(library.Merger.prototype, ["portion", "component"]);
strictMethods(library.Survey.prototype, ["status", "run", "submit", "satellite", "table"]);
for (const stored of [library.Satellite, library.Merger, library.Survey]) strictMethods(stored, ["open"]);
strictMethods(Reconstruction.prototype, ["reweight"]);
strictMethods(Control.prototype, ["onChange"]);
strictMethods(library.Button.prototype, ["onClick"]);
strictMethods(library.Chart.prototype, ["update", "toSpec"]);
strictMethods(Explorer.prototype, ["curves", "saveView"]);
strictMethods(Explorer.prototype, ["fit", "pin", "unpin", "close"], ACTION);
strictMethods(ReconstructionExplorer.prototype, ["reset", "close"], ACTION);
strictMethods(Widget.prototype, ["close"], ACTION);
strictMethods(Interaction.prototype, ["redraw", "close"], ACTION);
strictMethods(library.Button.prototype, ["click"], ACTION);

const PUBLISHED_HOSTS: unknown[] = [library.johnston95, library.mcMillan17, library.mwPotential2014];
const OWN_HOST = {
  advice:
    "This host is a published fit. For another, add up its parts, as in nfwPotential({ … }).plus(disc, bulge).",
};

const wrap = (value: unknown, name: string): unknown =>
  typeof value === "function" && !(value.prototype instanceof Error)
    ? strict(name, value as () => unknown, PUBLISHED_HOSTS.includes(value) ? OWN_HOST : {})
    : value;

/**
 * These hide the names of `export *`, whose types and doc comments stand.
 * @internal
 */
// prettier-ignore
export const {
  Button, Chart, Dropdown, HBox, Label, LogSlider, Merger, Play, ProgressBar, Satellite, Slider, Survey,
  Tabs, Toggle, VBox, anisotropyChart, arrivalOffset, chartGrid, chartToPng, chartToSvg, collectWarnings,
  columnUnits, compareWithObservations, constantAnisotropy, contourChart, cornerChart,
  cutoffPowerLawPotential, declarePortion, densityChart, densityFromStars, dispersionChart,
  dispersionFromStars, doublePowerLaw, dwarf, dwarfTable, effectivePotential, enclosedMassChart, explore,
  fit, fitChart, fitStars, fitStream, flattenedHernquist, flattenedKing, fromSky, growing, hernquist, hernquistPotential,
  importSatellite, inEquilibrium, interact, interpolatePortions, johnston95, kinematicChart, king, land,
  lineChart, link, logarithmicPotential, mapChart, massHistoryChart, mcMillan17, milkyWayWithLmc,
  miyamotoNagaiPotential, mockCatalogue, mwPotential2014, nfw, nfwPotential, observationChoices,
  observe, observedDensity, observedDispersion, ofIntegral, orbit, osipkovMerritt, particleModel, plummer,
  portionChart, portionFromDensity, potentialFromDensity, readSnapshot, readTable, reconstruct,
  reconstructionChart, referenceComparison, referenceExperiment, referenceFigures, referenceRun, rewind,
  potentialFromRun, readPotential, responsiveMilkyWay, rotating, tilted,
  saveChart, saveLaboratory, savePage, scatterChart, schechter, selfConsistentModel, selfGravity, sphere,
  standardModel, streamCoordinates, streamFrame, streamMap, streamMapChart, streamTrack, streamTrackChart,
  surfaceDensityChart, tailChart, tidalTrackChart, toSky, withCompanion, writeMap, writeSnapshot, writeTable,
} = mapValues(library, wrap) as typeof library;
