import { API, backoff } from "./http.js";

/**
 * Follows the server's event stream from `since`, reconnecting with back-off. A hidden tab lets
 * go of its stream, since a browser has only six connections to a server, and catches up later.
 * @param {number} since
 * @param {Record<string, (data: any) => void>} handlers by event name; "lost" is called with none
 */
export function followLive(since, handlers) {
  /** @type {EventSource | null} */
  let source = null;
  let failures = 0;
  let timer = 0;

  const disconnect = () => {
    source?.close();
    clearTimeout(timer);
  };
  const connect = () => {
    disconnect();
    if (document.hidden) {
      return;
    }
    source = new EventSource(`${API}/live?since=${since}`);
    for (const [name, handler] of Object.entries(handlers)) {
      source.addEventListener(name, (event) => {
        failures = 0;
        since = Number(event.lastEventId) || since;
        handler(JSON.parse(event.data));
      });
    }
    source.onerror = () => {
      disconnect();
      handlers.lost(null);
      timer = setTimeout(connect, backoff(failures++));
    };
  };
  document.addEventListener("visibilitychange", connect);
  addEventListener("online", connect);
  connect();
}
