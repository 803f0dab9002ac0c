import { expect, onTestFinished, test, vi } from "vitest";
import { platform } from "../../../dist/base/platform/node/index.js";
import * as t from "../../../dist/index.js";

test.each([false, true])(
  "without shared memory, a run that is stopped with a leg under way resumes to the same bits (friction: %s)",
  (friction) =>
    t.collectWarnings(async () => {
      const options = { ...t.referenceExperiment().satellite, particles: 500, friction },
        schedule = { until: 0.9, snapshotEvery: 0.25, gravity: "expansion", threads: 1 };
      const whole = await new t.Satellite(options).evolve(schedule);

      const spy = vi.spyOn(platform.threads, "canShareMemory", "get").mockReturnValue(false);
      onTestFinished(() => spy.mockRestore());
      const stopped = new t.Satellite(options),
        stopping = new AbortController();
      stopped.history.watch(() => stopped.times.at(-1) === 0.5 && stopping.abort(new Error("enough")));
      await expect(stopped.evolve({ ...schedule, signal: stopping.signal })).rejects.toThrow("enough");
      expect(stopped.times).toEqual([0, 0.25, 0.5]);
      await stopped.evolve(schedule);
      for (const time of whole.times)
        expect(stopped.history.phaseSpace(time)).toEqual(whole.history.phaseSpace(time));
    }),
);
