// Browsers have nothing like AsyncLocalStorage. So after an await, code is taken to belong to the newest request that
// is still being answered. That is wrong only while a widget's async callback and a cell are both under way.

import type { Context, Origin } from "../../src/kernel/core/contract.js";

export function newestRequest(): Context {
  const underWay: Origin[] = [];
  return {
    getStore: () => underWay.at(-1),
    run(origin, work) {
      underWay.push(origin);
      return work().finally(() => underWay.splice(underWay.lastIndexOf(origin), 1));
    },
  };
}
