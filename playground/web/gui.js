// Plays the server for rt/web's client, which shows a Gui program in a frame. What the user does there becomes protocol
// lines, so it shows in the diagram, is run again after an edit, and goes into a link.
import { eventLine } from "./controls.js";

const limit = 1 << 16; // the bytes of one event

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
        send(eventLine(control.chan, control.unit ? undefined : JSON.stringify(event.value)));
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
