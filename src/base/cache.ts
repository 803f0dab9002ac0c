import { LRUCache } from "lru-cache";
import { hasStandIns } from "./batches.js";

/**
 * `build`, remembering its last `most` results. They are found by the content of the arguments, which must be plain
 * data, so a copy that has reached a worker or come from a file finds them too.
 */
export function cachedByContent<Arguments extends unknown[], Result extends object | number>(
  most: number,
  build: (...data: Arguments) => Result,
): (...data: Arguments) => Result {
  const results = new LRUCache<string, Result, Arguments>({
    max: most,
    memoMethod: (_key, _stale, { context }) => build(...context),
  });
  return (...data) => results.memo(JSON.stringify(data), { context: data } as never);
}

/** What a map or a cache holds under `key`, which `make` supplies if it holds nothing. */
export function remembered<Key, Value>(
  known: { get(key: Key): Value | undefined; set(key: Key, value: NoInfer<Value>): unknown },
  key: Key,
  make: () => NoInfer<Value>,
): Value {
  let value = known.get(key);
  if (value !== undefined) return value;
  value = make();
  if (!hasStandIns()) known.set(key, value);
  return value;
}
