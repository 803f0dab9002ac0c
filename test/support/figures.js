// What a reader may expect of a scene's numbers and charts, wherever its sliders stand.

import { expect } from "vitest";

const REASON =
  /^(no stars|no tails|no dwarf is left|too few particles|the stars start further out|all is unbound)$/;
const NUMBER = "[\\d.,]+(·10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?";

/** The cells of the table below the charts. A reason is set in italics. */
export function figuresOf({ numbers }) {
  const cells = [...numbers.model.state.value.matchAll(/<td>(<em>)?(?:≈ )?(.*?)(?:<\/em>)?<\/td>/g)];
  const [mass, size, lost, leading, trailing] = cells.map(([, isReason, text]) =>
    isReason ? { reason: text } : { text, value: parseFloat(text) },
  );
  return { mass, size, lost, leading, trailing };
}

function chartOf({ plots }, name) {
  const { datasets, params } = plots.charts[name].toSpec();
  const stars = datasets.curves.filter(({ label }) => label === "stars");
  const isBlank = stars.every(({ y }) => y === null);
  expect(datasets.reasons, `the reason in the chart ${name}`).toHaveLength(isBlank ? 1 : 0);
  return { stars, isBlank, top: params.find((one) => one.name === "yDomain").value[1] };
}

/** Each number agrees with its curve, or both are replaced by a reason. Returns the reasons. */
export function expectMeaningful(scene) {
  if (scene.fault) expect(scene.notice).toMatch(/equilibrium|outweigh|cannot draw/);
  const figures = figuresOf(scene),
    { mass, size, lost } = figures;
  const reasons = Object.values(figures).flatMap(({ reason }) => reason ?? []);
  for (const reason of reasons) expect(reason).toMatch(REASON);
  if (mass.text) expect(mass.text).toMatch(new RegExp(`^${NUMBER} M☉$`));
  if (size.text) expect([size.text, size.value > 0]).toEqual([expect.stringMatching(/^[\d.]+ kpc$/), true]);
  if (chartOf(scene, "density").isBlank) expect(lost.text).toBeUndefined();

  const history = chartOf(scene, "massLoss"),
    kept = history.stars.find(({ x }) => x === scene.clock.time).y;
  expect(history.isBlank).toBe(Boolean(lost.reason) && lost.reason !== "all is unbound");
  expect(history.stars.every(({ y }) => y <= history.top)).toBe(true);
  if (/fully disrupted/.test(scene.status)) expect(lost.text).toBeUndefined();
  if (lost.text) {
    const [, gain, share] = /^(?:(none): |under |over )?([\d.]+)%(?: gained)?(?:, unresolved)?$/.exec(
      lost.text,
    );
    expect(Math.abs((gain ? -share : share) - 100 * (1 - kept))).toBeLessThan(0.11);
    expect(Number(share)).toBeLessThan(100);
  }

  const { stars } = chartOf(scene, "tails");
  for (const side of ["leading", "trailing"]) {
    const rings = stars.filter(({ style }) => style === side).map(({ y }) => y),
      drawn = rings.filter((y) => y !== null),
      { text, value } = figures[side];
    const hasLine = rings.some((y, k) => k > 0 && y !== null && rings[k - 1] !== null);
    expect([hasLine, drawn.length > 0], side).toEqual([Boolean(text), Boolean(text)]);
    if (text)
      expect(value).toSatisfy(
        (sigma) => sigma > 0.7 * Math.min(...drawn) && sigma < 1.42 * Math.max(...drawn),
      );
    if (text && !(lost.value > 0) && lost.text?.includes("over") === false)
      expect(String(scene.status)).toMatch(/outskirts/);
  }
  return reasons;
}

/** Moves each of the stars' sliders to both ends and back, at the first time and at the last. Returns the reasons that came up. */
export function sweepStars(scene) {
  const reasons = [];
  const look = (where) => {
    try {
      reasons.push(...expectMeaningful(scene));
    } catch (error) {
      error.message = `${scene.run.name ?? "A page"} at ${scene.clock.time} Gyr, ${where}: ${error.message}\n${scene.numbers}`;
      throw error;
    }
  };
  const { slider: clock } = scene.clock;
  for (const index of [clock.min, clock.max]) {
    clock.value = index;
    look("as it opens");
    for (const [name, slider] of Object.entries(scene.panels.stars.sliders)) {
      const { value } = slider;
      for (const end of [slider.min, slider.max, value]) {
        slider.value = end;
        look(`${name} = ${end}`);
      }
    }
  }
  return reasons;
}
