/** Ends the current task, which lets waiting messages in. Browsers delay nested timers by 4 ms, and a message not at all. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
  });
}
