// The worker's line to the page.

import type { Services, ToPage, ToWorker } from "./protocol.js";

const waiting = new Map<number, (answer: { result?: unknown; error?: string }) => void>();
let asked = 0;

/** Held from the start, since a cell may assign to the global of that name. */
const post = globalThis.postMessage.bind(globalThis) as (message: ToPage) => void;

export const tellPage = (message: ToPage): void => post(message);

export function listenToPage(listener: (message: ToWorker) => void): void {
  addEventListener("message", ({ data }: MessageEvent<ToWorker>) => listener(data));
}

export function pageService<Name extends keyof Services>(service: Name): Services[Name] {
  return ((...parameters: unknown[]) =>
    new Promise((resolve, reject) => {
      waiting.set(++asked, ({ result, error }) =>
        error === undefined ? resolve(result) : reject(new Error(error)),
      );
      post({ asks: asked, service, parameters });
    })) as Services[Name];
}

listenToPage((message) => {
  if (!("answers" in message)) return;
  waiting.get(message.answers)?.(message);
  waiting.delete(message.answers);
});
