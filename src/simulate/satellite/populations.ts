import type { ColumnTable } from "arquero";
import { extent } from "../../base/numerics/grids.js";
import { checkOptions, suggest, text } from "../../base/options.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { LINE_OF_SIGHT, type LineOfSight, withOwnSun } from "../../measure/projection.js";
import { propertyTable, sumsByRadius } from "../../measure/property.js";
import { defaultEdges, EDGES } from "../../measure/shells.js";
import { matchTime, type Timeline } from "../../measure/timeline.js";
import { doubtRadiiInRun } from "../../measure/too-far.js";
import { evaluate } from "../../physics/portions/evaluate.js";
import {
  allStars,
  checkPopulations,
  checkShares,
  type Population,
  type PopulationsDeclaration,
  type Property,
} from "../../physics/portions/populations.js";
import type { Integrals, PortionFunction } from "../../physics/portions/portion.js";
import type { Component } from "./component.js";

export interface PropertyProfileOptions extends TimeOptions {
  /** The name of a property that every population has. */
  property: string;
  /** Of the bins, in kpc. Default: those of `densityProfile`. */
  edges?: ArrayLike<number>;
  /** Measures in rings on the sky, seen along this direction. Default: in spherical shells. */
  lineOfSight?: LineOfSight;
}

const PROFILE = {
  property: text('the name of a property, such as "metallicity"'),
  time: TIME,
  edges: EDGES.optional(),
};

/**
 * Named stellar populations of one satellite, and the dark matter that they leave. Make them with `satellite.populations`.
 * @example
 * const populations = satellite.populations({
 *   young: compactStars.with({ amplitude: 0.5 }),
 *   old: extendedStars,
 * });
 * console.log(populations.components.young.mass / populations.stars.mass);
 */
export class Populations<Name extends string = string> {
  readonly names: readonly Name[];
  /** Each population, by name. */
  readonly components: Readonly<Record<Name, Component>>;
  /** All the populations together. Its portion has all their parameters, as "name.parameter". */
  readonly stars: Component;
  readonly darkMatter: Component;
  /** Each population's portion and properties, in the form that `satellite.populations` takes. */
  readonly declaration: Readonly<Record<Name, Population>>;

  /** @internal */
  constructor(
    private readonly timeline: Timeline,
    declaration: PopulationsDeclaration<Name>,
    private readonly paint: (portion: PortionFunction) => Component,
  ) {
    const checked = checkPopulations("populations", declaration);
    this.declaration = checked as Record<Name, Population>;
    this.names = Object.keys(checked) as Name[];
    const components = this.names.map((name) => [name, paint(checked[name].portion)]);
    this.components = Object.fromEntries(components) as Record<Name, Component>;
    const stars = allStars(checked);
    checkShares(this.names, stars, timeline.deepestEnergy, () => timeline.particles.integrals);
    this.stars = paint(stars);
    this.darkMatter = this.stars.complement();
  }

  /**
   * The mean of a property over the stars, weighted by mass: the table `radius metallicity metallicityError`, say.
   * @example
   * const populations = satellite.populations({
   *   young: { portion: compactStars.with({ amplitude: 0.5 }), properties: { metallicity: -1.5 } },
   *   old: { portion: extendedStars, properties: { metallicity: -2.2 } },
   * });
   * const gradient = populations.propertyProfile({
   *   property: "metallicity",
   *   time: "first",
   *   edges: [0, 1, 3],
   * });
   */
  propertyProfile(options: PropertyProfileOptions): ColumnTable {
    const rules = { ...PROFILE, lineOfSight: LINE_OF_SIGHT };
    const { property, time, lineOfSight, ...given } = checkOptions("propertyProfile", rules, options);
    if (property === "radius")
      throw new RangeError('propertyProfile: "radius" is the name of the first column. Rename the property.');
    doubtRadiiInRun("propertyProfile: edges", given.edges, this.stars);
    const edges = given.edges ?? defaultEdges(this.timeline);
    const measurement = sumsByRadius(
      edges,
      options.lineOfSight === undefined ? undefined : withOwnSun(lineOfSight, this.timeline),
    );
    const values = this.names.map((name) => this.propertyOf(name, property));
    const [lowest, highest] = extent(values.flatMap((value) => this.rangeOf(property, value)));
    const portions = this.names.map((name) => this.declaration[name].portion);

    const at = matchTime("propertyProfile", this.timeline.times, time);
    const profile = propertyTable(property, edges, [lowest, highest], (scale) => {
      const weighted = (integrals: Integrals): number =>
        values.reduce<number>((total, value, k) => {
          const z = ((typeof value === "number" ? value : value(integrals)) - lowest) / (highest - lowest);
          return total + portions[k](integrals) * scale(Math.min(1, Math.max(0, z || 0)));
        }, 0);
      return measurement.finish(this.paint(weighted).sums(measurement, at));
    });
    return this.stars.trust.markProfile("propertyProfile", profile, at, edges);
  }

  private propertyOf(name: Name, property: string): Property {
    const { properties } = this.declaration[name];
    if (Object.hasOwn(properties, property)) return properties[property];
    throw new RangeError(
      `propertyProfile: the population "${name}" has no property "${property}". Declare it as ` +
        `{ portion, properties: { ${property}: … } }. ${suggest(property, Object.keys(properties))}`,
    );
  }

  private rangeOf(property: string, value: Property): number[] {
    if (typeof value === "number") return [value];
    const { integrals, mass } = this.timeline.particles;
    const checked = (at: Integrals): number => {
      const result = value(at);
      if (Number.isFinite(result)) return result;
      throw new RangeError(
        `propertyProfile: ${property} must be a finite number on every orbit, but its function gives ${String(result)}.`,
      );
    };
    return extent(evaluate(checked, integrals, mass.length));
  }
}
