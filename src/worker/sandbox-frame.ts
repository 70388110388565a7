/** The document of the sandboxed frame in which custom generators run. */

/** The script of the sandbox's frame: it starts a worker from each script that it is sent, and passes messages on until null ends it. */
export const FRAME_SCRIPT = `onmessage = ({ data: script, ports: [port] }) => {
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(url);
  worker.onerror = (event) => {
    event.preventDefault();
    port.postMessage({ failure: event.message.replace(/^Uncaught /, ''), line: event.lineno || undefined });
  };
  worker.onmessage = ({ data }) => port.postMessage(data);
  port.onmessage = ({ data }) => {
    if (data !== null) return worker.postMessage(data);
    worker.terminate();
    port.close();
    URL.revokeObjectURL(url);
  };
};`;

/** A worker made from a blob inherits its frame's policy, and this one allows no request of any kind. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; worker-src blob:";

export const FRAME_HTML = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${FRAME_SCRIPT}</script>`;
