// The page's side of the workers. The requests are those of playground/internal/engine.

const timeLimit = 60_000;

let compiled;

export function download() {
  return (compiled ??= (async () => {
    const response = await fetch("engine.wasm.gzip");
    if (!response.ok) throw new Error(`the server answers with status ${response.status}`);
    const wasm = response.body.pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compileStreaming(new Response(wasm, { headers: { "Content-Type": "application/wasm" } }));
  })().catch((cause) => {
    compiled = undefined;
    throw new Error(`Cannot load the compiler: ${cause.message}.`);
  }));
}

// This is the only script that the page's policy lets it start.
const scripts = { createScriptURL: () => "worker.js" };
const policy = globalThis.trustedTypes?.createPolicy("worker", scripts) ?? scripts;

// An Engine is one worker, which starts when it is first asked, and again after it has been stopped or has crashed.
export class Engine {
  #worker;
  #queue = Promise.resolve();
  #pending;

  // Requests are answered in order. The promise is rejected with a message for the user.
  ask(method, document, more) {
    const answer = this.#queue.then(() => this.#send(JSON.stringify({ method, document, ...more })));
    this.#queue = answer.catch(() => {});
    return answer;
  }

  // How many milliseconds the present request has taken.
  get busyFor() {
    return this.#pending ? performance.now() - this.#pending.since : 0;
  }

  stop(reason) {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#settle({ error: reason });
  }

  async #send(request) {
    const module = await download();
    if (!this.#worker) {
      const worker = (this.#worker = new Worker(policy.createScriptURL("")));
      const hear = (answer) => {
        if (worker !== this.#worker) return;
        answer.crash ? this.stop(`Stopped: ${answer.crash}.`) : this.#settle(answer);
      };
      worker.onmessage = ({ data }) => hear(JSON.parse(data));
      worker.onerror = (event) => {
        event.preventDefault();
        hear({ crash: event.message || "the worker cannot be loaded" });
      };
      worker.postMessage(module);
    }
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.stop(`Stopped after ${timeLimit / 1000} seconds without an answer.`), timeLimit);
      this.#pending = { resolve, reject, timer, since: performance.now() };
      this.#worker.postMessage(request);
    });
  }

  #settle({ result, error }) {
    const pending = this.#pending;
    if (!pending) return;
    this.#pending = undefined;
    clearTimeout(pending.timer);
    error === undefined ? pending.resolve(result) : pending.reject(new Error(error));
  }
}

// Gives a function that asks for a job to be done. Calls that come while it runs are answered by one more run.
export function coalesced(job) {
  let [running, again] = [false, false];
  return async () => {
    again = true;
    if (running) return;
    running = true;
    try {
      while (again) {
        again = false;
        await job();
      }
    } finally {
      running = false;
    }
  };
}
