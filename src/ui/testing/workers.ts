/** The page's real workers, run in this thread behind a real channel: arguments are copied, and calls take turns. */
import { vi } from 'vitest';

const loading = vi.hoisted(() => ({ queue: Promise.resolve(), count: 0, port: undefined }));

vi.mock('comlink', async (original) => {
  const comlink = await original();
  return { ...comlink, expose: (api) => comlink.expose(api, loading.port) };
});

class SameThreadWorker {
  constructor(url) {
    const { port1, port2 } = new MessageChannel();
    const [file] = String(url).match(/[\w-]+\.worker\.ts/);
    // Each worker has a copy of its module, and so a state of its own.
    loading.queue = loading.queue.then(() => {
      loading.port = port2;
      return import(/* @vite-ignore */ `${import.meta.dirname}/../../worker/${file}?copy=${loading.count++}`);
    });
    this.postMessage = port1.postMessage.bind(port1);
    this.addEventListener = port1.addEventListener.bind(port1);
    this.terminate = () => port1.close();
  }
}

vi.stubGlobal('Worker', SameThreadWorker);

/** Resolves with a store's state once it passes a test. */
export function until(store, holds) {
  return new Promise((resolve) => {
    const look = (state) => holds(state) && resolve(state, stop());
    const stop = store.subscribe(look);
    look(store.getState());
  });
}
