// A model that is made of given particles, such as another code's.

import { extent, sum } from "../../../base/numerics/grids.js";
import { brief } from "../../../base/options.js";
import {
  AT_REST,
  type IntegralColumns,
  type ParticleSet,
  type PhasePoint,
  type PhaseSpace,
  phaseSpaceOf,
} from "../../../base/particles.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../../base/units.js";
import { warn } from "../../../base/warnings.js";
import { actionColumns, withActions } from "../../potentials/integrals.js";
import { Multipole, type MultipoleTable } from "../../potentials/multipole.js";
import { axisymmetricMultipole, particlePotential } from "../../potentials/particle-multipole.js";
import { type Described, Model, type Sample } from "../model.js";
import { inModelUnits } from "../smooth-model.js";

/** The shares of the mass whose radii are kept, for the default time step. */
const SHARES = [0.003, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.75];

/** A run folder stores the particles themselves, so their description needs only what is known without them. */
export interface ParticleSummary {
  readonly count: number;
  /** Tells these particles from others. */
  readonly digest: string;
  readonly mass: number;
  readonly scaleRadius: number;
  readonly deepestEnergy: number;
  readonly massRadii: readonly number[];
  readonly centre: PhasePoint;
  /** The axisymmetric part of their potential, in which actions are found; G = M = a = 1. */
  readonly axisymmetric?: MultipoleTable;
}

type Scalars = Pick<ParticleSummary, "mass" | "scaleRadius" | "massRadii">;

export function axisymmetricPart(
  summary: Scalars & { centre: PhasePoint },
  phaseSpace: PhaseSpace,
  mass: Float64Array,
): MultipoleTable {
  return axisymmetricMultipole(
    inModelUnits(summary, phaseSpace, summary.centre),
    mass.map((value) => value / summary.mass),
  );
}

/** `start` is called when an action is first read. */
export function addActions(
  columns: IntegralColumns,
  summary: Scalars,
  start: () => { phaseSpace: PhaseSpace; centre: PhasePoint; table: MultipoleTable },
): IntegralColumns {
  return withActions(columns, () => {
    const { phaseSpace, centre, table } = start();
    const size = summary.massRadii[SHARES.indexOf(0.5)] / summary.scaleRadius;
    return actionColumns(new Multipole(table), size, inModelUnits(summary, phaseSpace, centre));
  });
}

/** Sorted by `id`. */
export interface GivenParticles {
  readonly id: ParticleSet["id"];
  readonly phaseSpace: PhaseSpace;
  readonly mass: Float64Array;
}

/** Given particles, about their density peak. Make one with `particleModel`. */
export class ParticleModel extends Model {
  /** Where the density peak was in the particles' own coordinates, in kpc and km/s. A Satellite that starts there leaves them in place. */
  readonly centre: PhasePoint;
  /** @internal */
  override readonly particleCount: number;
  /** @internal */
  readonly description: Described;

  /** @internal */
  constructor(
    private readonly summary: ParticleSummary,
    private readonly particles?: GivenParticles & ParticleSet,
    /**
     * The model of the same particles about another centre, if this one holds them.
     * @internal
     */
    readonly about?: (centre: PhasePoint) => ParticleModel,
  ) {
    const halfMassRadius = summary.massRadii[SHARES.indexOf(0.5)];
    const volume = (4 / 3) * Math.PI * halfMassRadius ** 3;
    const dynamicalTime = GYR_PER_KPC_PER_KMS / Math.sqrt((G * summary.mass) / 2 / volume);
    super({ ...summary, halfMassRadius, dynamicalTime });
    this.description = { kind: "particles", ...summary };
    this.particleCount = summary.count;
    this.centre = summary.centre;
  }

  /** @internal */
  largestAcceleration(softening: number): number {
    return Math.max(
      ...this.summary.massRadii.map(
        (radius, i) => (G * this.mass * SHARES[i]) / (radius ** 2 + softening ** 2),
      ),
    );
  }

  /** @internal */
  sample(): Sample {
    if (!this.particles) {
      throw new Error(
        "This model stands for particles that it does not hold. Make it again from them, with particleModel.",
      );
    }
    const { id, mass, integrals, phaseSpace } = this.particles;
    const origin = [...this.centre.position, ...this.centre.velocity];
    const centred = phaseSpaceOf((name, k) => new Float64Array(phaseSpace[name]).map((x) => x - origin[k]));
    return { id, mass, integrals, phaseSpace: centred };
  }

  /** @internal */
  override completeIntegrals(stored: IntegralColumns, start: () => PhaseSpace): IntegralColumns {
    const table = this.summary.axisymmetric;
    return table
      ? addActions(stored, this.summary, () => ({ phaseSpace: start(), centre: AT_REST, table }))
      : stored;
  }
}

/** A system in balance has 2T/|W| = 1. Far from that, the likeliest cause is a wrong unit. */
function warnOfImbalance(where: string, virialRatio: number): void {
  if (virialRatio > 0.25 && virialRatio < 2) return;
  warn(
    "notInEquilibrium",
    `${where} is far from equilibrium: its 2T/|W| is ${brief(virialRatio, 2)}, not about 1, so its integrals of motion mean little. ` +
      "Check the units, that all the mass is included, and that this is the start of the run.",
  );
}

/** The particles' integrals in their own smooth potential. One that is unbound gets the energy 0. */
export function analyse(
  where: string,
  { phaseSpace, mass }: GivenParticles,
  centre: PhasePoint,
  options: { scaleRadius?: number; multipoles: number },
): { summary: Omit<ParticleSummary, "digest">; integrals: IntegralColumns } {
  const total = sum(mass);
  if (!(total > 0)) throw new RangeError(`${where} has no mass at all. Check the column of masses.`);
  const potential = particlePotential(phaseSpace, mass, centre.position, options.multipoles);
  const { depths: energy, deepest, radii, enclosed } = potential;
  const massRadii = SHARES.map((share) => {
    const shell = enclosed.findIndex((within) => within >= share * total);
    if (shell === 0) return radii[0];
    const part = (share * total - enclosed[shell - 1]) / (enclosed[shell] - enclosed[shell - 1]);
    return radii[shell - 1] + part * (radii[shell] - radii[shell - 1]);
  });
  const { scaleRadius = massRadii[SHARES.indexOf(0.5)] / (1 + Math.SQRT2) } = options;
  const energyUnit = (G * total) / scaleRadius,
    spinUnit = Math.sqrt(G * total * scaleRadius);

  const angularMomentum = new Float64Array(mass.length),
    angularMomentumZ = new Float64Array(mass.length);
  const [x0, y0, z0] = centre.position,
    [u0, v0, w0] = centre.velocity;
  let [kinetic, binding] = [0, 0];
  for (let i = 0; i < mass.length; i++) {
    const x = phaseSpace.x[i] - x0,
      y = phaseSpace.y[i] - y0,
      z = phaseSpace.z[i] - z0;
    const u = phaseSpace.vx[i] - u0,
      v = phaseSpace.vy[i] - v0,
      w = phaseSpace.vz[i] - w0;
    const squaredSpeed = u * u + v * v + w * w;
    kinetic += mass[i] * squaredSpeed;
    binding += (mass[i] * energy[i]) / 2;
    energy[i] = Math.max(0, energy[i] - squaredSpeed / 2) / energyUnit;
    angularMomentumZ[i] = (x * v - y * u) / spinUnit;
    angularMomentum[i] =
      Math.sqrt((y * w - z * v) ** 2 + (z * u - x * w) ** 2 + (x * v - y * u) ** 2) / spinUnit;
  }
  warnOfImbalance(where, kinetic / binding);
  const deepestEnergy = Math.max(deepest / energyUnit, extent(energy)[1]);
  return {
    summary: {
      count: mass.length,
      mass: total,
      scaleRadius,
      deepestEnergy,
      massRadii,
      centre: { position: centre.position, velocity: centre.velocity },
    },
    integrals: { energy, angularMomentum, angularMomentumZ },
  };
}
