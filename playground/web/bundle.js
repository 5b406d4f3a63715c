// Writes the pages, scripts and styles of the site. Usage: node bundle.js DIR PATH/TO/wasm_exec.js
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const [dir, wasmExec] = process.argv.slice(2);
const common = { bundle: true, minify: true, outdir: dir, target: "es2022", logLevel: "warning" };

const { metafile } = await build({ ...common, entryPoints: ["main.js", "style.css"], format: "esm", metafile: true });
await build({ ...common, entryPoints: ["worker.js"], alias: { "go-wasm-exec": wasmExec } });
// The Gui tab is the client of rt/web as it is, with another WebSocket.
await build({
  ...common,
  entryPoints: [{ in: "../../rt/web/client.js", out: "gui" }, { in: "../../rt/web/style.css", out: "gui" }],
  format: "esm",
  inject: ["gui_socket.js"],
});

for (const page of ["index.html", "gui.html"]) copyFileSync(page, join(dir, page));
copyFileSync("../../rt/web/icon.svg", join(dir, "icon.svg"));

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
const licences = [["rizzo2go", "../.."], ...[...packages].sort().map((path) => [path.replace("node_modules/", ""), path])];
writeFileSync(join(dir, "licences.txt"), licences.map(([name, path]) => `${name}\n\n${readFileSync(join(path, "LICENSE"), "utf8")}`).join("\n\n"));
