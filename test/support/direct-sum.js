/** Acceleration and potential at one particle by direct summation in float64, with G = 1. */
export function directSum({ x, y, z, mass }, i, softening) {
  let ax = 0,
    ay = 0,
    az = 0,
    potential = 0;
  for (let j = 0; j < x.length; j++) {
    if (j === i) continue;
    const dx = x[j] - x[i],
      dy = y[j] - y[i],
      dz = z[j] - z[i];
    const squared = dx * dx + dy * dy + dz * dz + softening * softening;
    const pull = mass[j] / (squared * Math.sqrt(squared));
    ax += pull * dx;
    ay += pull * dy;
    az += pull * dz;
    potential -= pull * squared;
  }
  return [ax, ay, az, potential];
}
