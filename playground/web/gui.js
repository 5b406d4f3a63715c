// Plays the server for rt/web's client, which shows a Gui program in a frame. What the user does there becomes protocol
// lines, so it shows in the diagram, is run again after an edit, and goes into a link.
import { eventLine } from "./controls.js";

const limit = 1 << 16; // the bytes of one event

// Makes the edit from saw to typed on the text that a field has now, as the server of rt/web does. So a key that is
// pressed just after Enter does not bring back the text that the program has cleared.
function rebase(saw, typed, current) {
  const [before, after, now] = [[...saw], [...typed], [...current]];
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  if (saw === current || (saw && start + end === 0)) return typed;
  const to = Math.max(now.length - end, 0);
  const from = Math.max(to - (before.length - start - end), 0);
  return [...now.slice(0, from), ...after.slice(start, after.length - end), ...now.slice(to)].join("");
}

export function guiFrame(frame, send) {
  let page; // the latest
  let connected = false;
  const waiting = []; // an event waits for the result of the one before, which may enable or remove its control
  let [received, ack] = [0, 0];
  let sent; // the event whose result has not come

  function post() {
    if (!connected || !page) return;
    frame.contentWindow.postMessage({ rizzo: JSON.stringify({ instance: "playground", limit, ack, ops: page.ops }) }, location.origin);
  }

  function next() {
    while (!sent && waiting.length) {
      const event = waiting.shift();
      const control = page?.controls[event.node];
      if (control) {
        sent = event;
        const value = typeof control.value === "string" ? rebase(event.saw, event.value, control.value) : event.value;
        send(eventLine(control.chan, control.value === null ? undefined : JSON.stringify(value)));
      } else {
        ack = event.seq;
        post();
      }
    }
  }

  addEventListener("message", ({ source, origin, data }) => {
    if (source !== frame.contentWindow || origin !== location.origin || !data?.rizzo) return;
    const message = JSON.parse(data.rizzo);
    if (!message.seq) {
      connected = true;
      post();
    } else if (message.seq > received) {
      received = message.seq;
      waiting.push(message);
      next();
    }
  });

  // It is called as a run begins, and gives the function to call with the run's page, or with none if it has failed.
  return function expect() {
    const answering = sent;
    return (latest) => {
      page = latest ?? page;
      if (page && !frame.src) frame.src = "gui.html";
      if (answering) [ack, sent] = [answering.seq, undefined];
      post();
      next();
    };
  };
}
