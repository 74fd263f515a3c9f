// Under `gs run --watch`, the listening socket of the built-in HTTP server passes from each app process
// to the next. It stays open in between, so the system queues connections and rejects none.
import { subscribe } from 'node:diagnostics_channel';

/** The built-in server looks for a function under this name. */
const LISTEN = Symbol.for('gs-toolchain.listen');
/** An app that has not started its server by then may no longer have one. */
const UNUSED_MILLISECONDS = 30_000;

/** The previous process's socket, until the server takes it: `{ address, handle }`. */
let inherited;
/** `{ address, server }` */
let serving;

export function inheritPort(address, handle) {
  inherited = { address, handle };
  tell({ hasPort: true });
  setTimeout(closeInherited, UNUSED_MILLISECONDS).unref();
  // The edit may have given the port to another server, which could not open it otherwise.
  subscribe('tracing:net.server.listen:asyncStart', ({ options }) => {
    if (Number(options.port) === address.port) closeInherited();
  });
}

export function keepPort() {
  globalThis[LISTEN] = listen;
  process.on('message', (message) => {
    if (message !== 'gs:give-port') return;
    // Unlike a server, a bare handle accepts no connections in the process that receives it.
    const port = inherited ?? { address: serving?.address, handle: serving?.server._handle };
    tell({ givesPort: true, address: port.address }, port.handle ?? undefined);
  });
}

function listen(server, address) {
  const { host, port } = address;
  const isSame = inherited?.address.port === port && inherited.address.host === host;
  if (!isSame) closeInherited();
  const handle = inherited?.handle;
  inherited = undefined;
  // Port 0 asks for a new port at each start.
  if (port !== 0 && !serving?.server.listening) {
    serving = { address, server };
    tell({ hasPort: true });
  }
  return handle ? server.listen(handle) : server.listen(port, host);
}

function closeInherited() {
  inherited?.handle.close();
  inherited = undefined;
}

function tell(message, handle) {
  // If `gs` has ended, the app is about to stop too.
  process.send(message, handle, () => undefined);
}
