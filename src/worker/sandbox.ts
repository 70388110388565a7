/** Runs the JavaScript of a custom generator in the browser, cut off from the page and the network. */
import { CODE_TIMEOUT_SECONDS, type CodeAnswer, type CodeRequest } from '../engine/sequences/custom-code';
import { FRAME_HTML } from './sandbox-frame';

const SERVE_REQUESTS = '\nonmessage = ({ data }) => postMessage(answer(data));';
/** A spare worker starts once no code has run for this long, so that it does not hold up a preview. */
const SPARE_DELAY_MILLISECONDS = 40;

let frame: Promise<Window | null> | undefined;

/** A frame takes a process of its own and several tenths of a second to start, so all sandboxes share one. */
function openFrame(): Promise<Window | null> {
  const element = Object.assign(document.createElement('iframe'), { hidden: true, srcdoc: FRAME_HTML });
  element.sandbox.add('allow-scripts');
  return new Promise((resolve) => {
    element.onload = () => resolve(element.contentWindow);
    document.body.append(element);
  });
}

/** Starts a worker in the frame. Its messages wait at the port until somebody listens. */
async function startWorker(script: string): Promise<MessagePort> {
  const { port1, port2 } = new MessageChannel();
  frame ??= openFrame();
  (await frame)?.postMessage(script + SERVE_REQUESTS, '*', [port2]);
  return port1;
}

function endWorker(port: MessagePort): void {
  port.postMessage(null);
  port.close();
}

/**
 * An unused worker for the script that last ran well, so that the next change of a setting need not wait for one to start.
 * A used worker is never kept, because the code may remember something of the settings that it saw.
 */
let spare: { readonly script: string; readonly port: Promise<MessagePort> } | undefined;
let spareTimer: ReturnType<typeof setTimeout> | undefined;

function dropSpare(): void {
  clearTimeout(spareTimer);
  void spare?.port.then(endWorker);
  spare = undefined;
}

function prepareSpare(script: string): void {
  if (spare?.script === script) return;
  dropSpare();
  spare = { script, port: startWorker(script) };
}

function takeWorker(script: string): Promise<MessagePort> {
  if (spare?.script !== script) return startWorker(script);
  const { port } = spare;
  spare = undefined;
  return port;
}

/**
 * Runs one custom generator in a fresh worker with no network. The worker belongs to a sandboxed frame, which has an
 * origin of its own and so cannot reach the page or its storage either. Closing ends the worker, stuck or not.
 */
export class Sandbox {
  private port: Promise<MessagePort> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** The answer to every further request, once the code has failed or hung. Such code is not waited for again. */
  private finalAnswer: CodeAnswer | undefined;
  private settle: ((answer: CodeAnswer) => void) | undefined;

  run = (script: string, request: CodeRequest): Promise<CodeAnswer> => {
    const answer = this.queue.then(() => this.finalAnswer ?? this.ask(script, request));
    this.queue = answer;
    return answer;
  };

  close(answer: CodeAnswer = { failure: 'it was stopped' }): void {
    this.finalAnswer ??= answer;
    this.settle?.(this.finalAnswer);
    // Code that ran out of memory may have taken the frame's process with it.
    if ('timedOut' in answer) {
      frame = undefined;
      dropSpare();
    }
    void this.port?.then(endWorker);
  }

  private ask(script: string, request: CodeRequest): Promise<CodeAnswer> {
    this.port ??= this.open(script);
    let timer: ReturnType<typeof setTimeout> | undefined;
    return new Promise<CodeAnswer>((resolve) => {
      this.settle = resolve;
      void this.port?.then((port) => {
        timer = setTimeout(() => this.close({ timedOut: true }), CODE_TIMEOUT_SECONDS * 1000);
        port.postMessage(request);
      });
    }).finally(() => clearTimeout(timer));
  }

  private async open(script: string): Promise<MessagePort> {
    const port = await takeWorker(script);
    port.onmessage = ({ data }: MessageEvent<CodeAnswer>) => {
      if (!('rows' in data)) return this.close(data);
      this.settle?.(data);
      clearTimeout(spareTimer);
      spareTimer = setTimeout(prepareSpare, SPARE_DELAY_MILLISECONDS, script);
    };
    return port;
  }
}
