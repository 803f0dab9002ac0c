// Reads a host that was published as AGAMA's or gala's file.

import { checkOptions, checkValue, finite, positive } from "../../base/options.js";
import { FILE_SOURCE, type FileSource } from "../../base/sources.js";
import { Potential } from "../../physics/potentials/potential.js";
import { readAgama } from "./agama.js";
import { readGala } from "./gala.js";
import { TextFiles } from "./text-files.js";

export interface ReadPotentialOptions {
  /**
   * For AGAMA's files: their unit of mass in M☉. With G = 1, as in Vasiliev's potentials for Sagittarius, it is 232,509.
   * Default 1, unless the file's masses are then too small for a galaxy, which is an error.
   */
  massUnit?: number;
  /** For AGAMA's files: the time on their own clock that is today, in kpc/(km/s). Default 0. */
  today?: number;
}

/**
 * Reads a potential from AGAMA's `.ini` file, with the files that it names, or from the YAML that gala saves.
 * @remarks
 * The types below are read. Any other, such as AGAMA's `CylSpline` or `BasisSet`, is refused by its name.
 *
 * AGAMA's files state no units. They are read in kpc and km/s, so their unit of time is 0.978 Gyr. gala leaves a
 * potential's `origin` and `R` out of its file, and a disc's `positive_density` and `sech2_z`, so they get its defaults.
 *
 * - AGAMA: `Disk`, `Spheroid`, `NFW`, `MiyamotoNagai`, `Plummer`, `Dehnen`, `Isochrone`, `Logarithmic`, `Ferrers`,
 *   `LongMurali`, `PerfectEllipsoid`, `Multipole`, `Evolving` and `UniformAcceleration`, with `center`, `rotation`,
 *   `orientation` and `scale`. A section with a `center` becomes a companion on that path.
 * - gala: `Kepler`, `Plummer`, `Isochrone`, `Hernquist`, `PowerLawCutoff`, `MiyamotoNagai`, `MN3ExponentialDisk`,
 *   `NFW`, `Logarithmic`, `LongMuraliBar`, and sums of them such as `MilkyWayPotential`.
 * @example
 * const disc = "[Potential disc]\ntype = MiyamotoNagai\nmass = 7e10\nscaleRadius = 3\nscaleHeight = 0.28";
 * const host = await readPotential(new File([disc], "disc.ini"));
 */
export async function readPotential(source: FileSource, options?: ReadPotentialOptions): Promise<Potential> {
  checkValue("readPotential: the file", FILE_SOURCE, source);
  const rules = { massUnit: positive().optional(), today: finite().optional() };
  const settings = checkOptions("readPotential", rules, options);
  const files = new TextFiles(),
    file = await files.open(source);
  if (!/^\s*\{?\s*"?class"?\s*:/m.test(file.text))
    return new Potential(await readAgama(file, files, settings));
  if (settings.massUnit !== undefined || settings.today !== undefined)
    throw new RangeError(
      `readPotential: ${file.name} is gala's, and states its own units. Leave out massUnit and today.`,
    );
  return new Potential(await readGala(file));
}
