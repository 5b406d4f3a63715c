// Runs the engine. The first message is its WebAssembly module, and each later one a request.
import "go-wasm-exec";

let started;

async function start(module) {
  const go = new Go();
  const instance = await WebAssembly.instantiate(module, go.importObject);
  go.run(instance).then(() => crash("the engine has ended, probably for want of memory"), crash);
}

const crash = (cause) => postMessage(JSON.stringify({ crash: String(cause?.message ?? cause) }));

onmessage = ({ data }) => {
  if (!started) started = start(data);
  else started.then(() => rizzo(data, (answer) => postMessage(answer))).catch(crash);
};
