/* The server's event stream, shared among a browser's windows.
 *
 * A browser has six connections to a plain HTTP/1.1 server, so six streams would leave none for
 * Enrol. One visible window therefore leads: it holds the stream, and passes each event on through
 * a BroadcastChannel, which unlike Web Locks needs no HTTPS. The leader says every BEAT how far it
 * has come. A window takes over when it hears nothing for SILENCE, or when it is itself behind,
 * since the leader would never send what it lacks. Of two leaders that are level, the lower id
 * stays. A hidden window neither leads nor listens, and catches up when it is shown. */

import { API, backoff } from "./http.js";

const BEAT = 2000;
const SILENCE = 5000;
const ANSWER = 250;

/**
 * @typedef {{id: number, since: number, live: boolean}} Beat
 * @typedef {{name: string, data: unknown, since: number}} Relayed
 * @typedef {{beat?: Beat, event?: Relayed, ask?: true, resign?: true}} Message
 */

/**
 * Follows the stream from `since`, reconnecting with back-off.
 * @param {number} since
 * @param {Record<string, (data: any) => void>} handlers by event name
 * @param {(live: boolean) => void} onLive told whether events are arriving
 */
export function followLive(since, handlers, onLive) {
  const channel = new BroadcastChannel("millennium-live-brief");
  const id = Math.random();
  /** @type {EventSource | null} not null for as long as this window leads */
  let source = null;
  let [live, joined] = [false, false];
  let failures = 0;
  let [leadTimer, beatTimer] = [0, 0];

  /** @param {Message} message */
  const post = (message) => channel.postMessage(message);
  const beat = () => post({ beat: { id, since, live } });
  /** @param {boolean} now */
  const setLive = (now) => {
    if (live !== now) {
      live = now;
      onLive(live);
    }
  };
  /** @param {Relayed} event */
  const deliver = (event) => {
    since = Math.max(since, event.since);
    handlers[event.name]?.(event.data);
  };
  const letGo = () => {
    source?.close();
    source = null;
    clearTimeout(leadTimer);
    clearInterval(beatTimer);
  };
  /** @param {number} patience before this window leads */
  const follow = (patience) => {
    letGo();
    leadTimer = setTimeout(lead, patience * (1 + Math.random()));
  };

  function lead() {
    letGo();
    const stream = (source = new EventSource(`${API}/live?since=${since}&brief=1`));
    for (const name of Object.keys(handlers)) {
      stream.addEventListener(name, ({ data, lastEventId }) => {
        const event = { name, data: JSON.parse(data), since: Number(lastEventId) || since };
        post({ event });
        deliver(event);
      });
    }
    stream.onopen = () => {
      failures = 0;
      setLive(true);
      beat();
    };
    stream.onerror = () => {
      stream.close();
      setLive(false);
      beat();
      leadTimer = setTimeout(lead, backoff(failures++));
    };
    beatTimer = setInterval(beat, BEAT);
    beat();
  }

  /** @param {Beat} other */
  const hearLeader = (other) => {
    const stays = since < other.since || (source && since === other.since && id < other.id);
    if (stays) {
      (source ? beat : lead)();
    } else {
      follow(SILENCE);
      setLive(other.live);
    }
  };
  /** @param {{data: Message}} message */
  const hear = ({ data }) => {
    if (data.beat) {
      hearLeader(data.beat);
    } else if (source) {
      if (!data.event) {
        beat();
      }
    } else if (data.event && joined) {
      deliver(data.event);
    } else if (data.resign) {
      follow(ANSWER);
    }
    /* Events count only after a beat has shown that none is missing before them. */
    joined ||= Boolean(data.beat);
  };

  const leave = () => {
    if (source) {
      post({ resign: true });
    }
    letGo();
    channel.onmessage = null;
  };
  const join = () => {
    leave();
    if (!document.hidden) {
      joined = false;
      channel.onmessage = hear;
      post({ ask: true });
      follow(ANSWER);
    }
  };
  document.addEventListener("visibilitychange", join);
  addEventListener("online", join);
  addEventListener("pagehide", leave);
  join();
}
