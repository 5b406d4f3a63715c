// A link holds a document after "#code=": its JSON, deflated, in base64url. Browsers do not send that part to the server.

const maxBytes = 1 << 20; // of the JSON

export async function encode(document) {
  const json = new Blob([JSON.stringify(document)]);
  if (json.size > maxBytes) throw new Error("A link holds at most 1 MiB of program and events.");
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate-raw"))).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

// Gives undefined as soon as the text is over the limit. A stream inflates each chunk whole, so the chunks are small.
async function inflate(packed) {
  let at = 0;
  const pull = (source) => (at < packed.length ? source.enqueue(packed.subarray(at, (at += 1024))) : source.close());
  const reader = new ReadableStream({ pull }).pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const chunks = [];
  for (let size = 0; ; ) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks).text();
    if ((size += value.length) > maxBytes) return reader.cancel();
    chunks.push(value);
  }
}

export async function decode(code) {
  try {
    const json = await inflate(Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0)));
    if (json !== undefined) {
      const { source, events = "", flags = "", modules = {} } = JSON.parse(json);
      const files = Object.entries(modules);
      if (![source, events, flags, ...files.flat()].every((text) => typeof text === "string")) throw new TypeError("not text");
      return { source: source.replace(/^\uFEFF+/, ""), events, flags, modules: Object.fromEntries(files) };
    }
  } catch {
    throw new Error("This link is damaged. Perhaps only a part of it was copied.");
  }
  throw new Error("This link holds more than 1 MiB, so it was not opened.");
}
