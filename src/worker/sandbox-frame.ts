/** The script of the sandbox's frame: it starts a worker from the script that it is sent, and passes messages on. */
export const FRAME_SCRIPT = `onmessage = ({ data: script, ports: [port] }) => {
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  worker.onerror = (event) => {
    event.preventDefault();
    port.postMessage({ failure: event.message.replace(/^Uncaught /, ''), line: event.lineno || undefined });
  };
  worker.onmessage = ({ data }) => port.postMessage(data);
  port.onmessage = ({ data }) => worker.postMessage(data);
};`;

/** A worker made from a blob inherits its frame's policy, and this one allows no request of any kind. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; worker-src blob:";

export const FRAME_HTML = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${FRAME_SCRIPT}</script>`;
