/** The page's side of a preview worker. */
import { proxy, type Remote } from 'comlink';
import type { Design } from '../engine/design/design';
import { Bridge } from './bridge';
import type { PreviewApi } from './preview.worker';
import { Sandbox } from './sandbox';

export type Question<Answer> = (api: Remote<PreviewApi>) => Promise<Answer>;

/** A preview worker, which is sent each design once however many questions are asked about it. */
export class Previewer {
  private readonly bridge = new Bridge<PreviewApi>(() => {
    this.unload();
    return new Worker(new URL('./preview.worker.ts', import.meta.url), { type: 'module' });
  });
  private loaded: { design: Design; sandbox: Sandbox; done: Promise<void> } | undefined;

  ask<Answer>(design: Design, question: Question<Answer>): Promise<Answer> {
    return this.bridge.call(async (api) => {
      if (this.loaded?.design !== design) {
        this.unload();
        const sandbox = new Sandbox();
        this.loaded = { design, sandbox, done: api.load(design, proxy(sandbox.run)) };
      }
      const [, answer] = await Promise.all([this.loaded.done, question(api)]);
      return answer;
    });
  }

  /** Drops the work under way. Ending the worker is the only way to break into a long computation. */
  interrupt(): void {
    if (!this.bridge.busy) return;
    this.bridge.stop();
    this.unload();
  }

  unload(): void {
    this.loaded?.sandbox.close();
    this.loaded = undefined;
  }
}
