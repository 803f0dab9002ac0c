// The stars' velocities in the frame of their galaxy, with perspective taken out.

import { column } from "../../base/numerics/grids.js";
import { dot } from "../../base/numerics/vectors.js";
import type { Catalogue, Measurements } from "../../files/observations/stars/catalogue.js";
import { KMS_PER_MAS_KPC, type SkyCoordinates, spaceVelocity } from "../../physics/sky/coordinates.js";
import { type Compass, compassOf } from "../../physics/sky/frame.js";
import type { Direction } from "../fit/predictions/profiles.js";

/** One component of the velocities, in km/s. */
export interface Motion extends Measurements {
  readonly direction: Direction;
  /** By a parameter's name: what each unit of it adds to each star's mean. */
  readonly slopes: Readonly<Record<string, Float64Array>>;
}

export interface GalaxyFrame {
  /** The line of sight comes first. */
  readonly motions: readonly Motion[];
  /** Of each star, in radians east of north. Missing without a centre. */
  readonly positionAngles?: Float64Array;
}

/** `centre` has the motion whose perspective is removed. The parameters then give the whole of the mean at the centre. */
export function inGalaxyFrame(
  { stars, velocity, properMotion }: Catalogue,
  centre: SkyCoordinates | undefined,
): GalaxyFrame {
  const count = stars.length,
    radialVelocity = new Float64Array(count).fill(1);
  if (!centre) return { motions: [{ ...velocity, direction: "lineOfSight", slopes: { radialVelocity } }] };
  const middle = compassOf(centre.ra, centre.dec),
    systemic = spaceVelocity(centre),
    compass = (i: number): Compass => stars[i].compass as Compass;
  const perspective = (axis: keyof Compass, i: number): number =>
    dot(systemic, compass(i)[axis]) - dot(systemic, middle[axis]);
  const positionAngles = column(count, (i) =>
    Math.atan2(dot(compass(i).away, middle.east), dot(compass(i).away, middle.north)),
  );
  const alongSight: Motion = {
    direction: "lineOfSight",
    values: velocity.values.map((value, i) => value - perspective("away", i)),
    errors: velocity.errors,
    slopes: {
      radialVelocity,
      gradientEast: positionAngles.map((angle, i) => stars[i].radius * Math.sin(angle)),
      gradientNorth: positionAngles.map((angle, i) => stars[i].radius * Math.cos(angle)),
    },
  };
  if (!properMotion) return { motions: [alongSight], positionAngles };

  const speed = KMS_PER_MAS_KPC * centre.distance,
    [east, north] = properMotion;
  const onSky = (direction: Direction, turn: number): Motion => {
    const angles = column(
      count,
      (i) => turn + Math.atan2(-dot(middle.away, compass(i).east), -dot(middle.away, compass(i).north)),
    );
    const [sines, cosines] = [angles.map(Math.sin), angles.map(Math.cos)];
    return {
      direction,
      values: column(
        count,
        (i) =>
          sines[i] * (speed * east.values[i] - perspective("east", i)) +
          cosines[i] * (speed * north.values[i] - perspective("north", i)),
      ),
      errors: column(
        count,
        (i) => speed * Math.hypot(sines[i] * east.errors[i], cosines[i] * north.errors[i]),
      ),
      slopes: { pmRa: sines.map((sine) => speed * sine), pmDec: cosines.map((cosine) => speed * cosine) },
    };
  };
  return { motions: [alongSight, onSky("radial", 0), onSky("tangential", Math.PI / 2)], positionAngles };
}
