// Stands in for the WebSocket of rt/web's client. Its other end is gui.js, in the page around the frame.
// Messages are labelled, since a browser's extensions send some between the two as well.
export class WebSocket {
  #hear = ({ source, origin, data }) => source === parent && origin === location.origin && data?.rizzo && this.onmessage?.({ data: data.rizzo });

  constructor() {
    addEventListener("message", this.#hear);
    queueMicrotask(() => this.onopen());
  }

  send(text) {
    parent.postMessage({ rizzo: text }, location.origin);
  }

  close() {
    removeEventListener("message", this.#hear);
  }
}
