// Every public quantity is in kpc, km/s, M☉ and Gyr.

/** Newton's constant, in kpc (km/s)² / M☉. */
export const G: number = 4.30091727e-6;

/** The time that 1 km/s takes to cover 1 kpc, in Gyr. */
export const GYR_PER_KPC_PER_KMS: number = 0.977792222;

export const RADIANS_PER_DEGREE: number = Math.PI / 180;

export const GRAMS_PER_SUN: number = 1.988409870698051e33;
