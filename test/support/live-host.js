// One satellite in a host of particles, and in the same host as a potential. validation/friction.js uses these too.

/** A case has the `host` and the `satellite` as models, and starts at `radius` with `speed` times the circular speed. */
export function sinking(t, { host, satellite, radius, speed, particles, ...steps }) {
  const potential = t.potentialFromDensity({ density: (r) => host.density(r) });
  const start = { position: [radius, 0, 0], velocity: [0, speed * potential.circularSpeed(radius), 0] };
  const own = { model: satellite, ...start, particles: particles.satellite };
  return {
    async live() {
      const galaxy = { model: host, position: [0, 0, 0], velocity: [0, 0, 0], particles: particles.host };
      const { members } = await new t.Merger({ members: { galaxy, own } }).evolve(steps);
      return courseOf(members.own, (time) => members.galaxy.centre({ time }).position);
    },
    rigid: async (friction) =>
      courseOf(await new t.Satellite({ ...own, host: potential, friction }).evolve(steps), () => [0, 0, 0]),
  };
}

function courseOf(satellite, centreOfHost) {
  const distance = satellite.times.map((time) => {
    const origin = centreOfHost(time);
    return Math.hypot(...satellite.centre({ time }).position.map((part, k) => part - origin[k]));
  });
  const bound = Array.from(satellite.total.boundHistory().array("fraction"));
  return { time: [...satellite.times], distance, bound };
}

/** The apocentres after the start, in kpc: the distances that are the greatest within three snapshots either way. */
export const apocentresOf = ({ distance }) =>
  distance.filter(
    (value, i) => i >= 3 && i < distance.length - 1 && value === Math.max(...distance.slice(i - 3, i + 4)),
  );
