// Ties the parts of the page together. All that it shows follows from one document: the program, its events and flags.
import { inputRows } from "./controls.js";
import { diagram } from "./diagram.js";
import { $, button, count, el, tabs } from "./dom.js";
import { editor, viewer } from "./editor.js";
import { Engine, coalesced, download } from "./engine.js";
import { eventBox } from "./events.js";
import { guiFrame } from "./gui.js";
import * as link from "./link.js";
import { propertyList } from "./properties.js";

const firstExample = "total";
const [typingPause, slowAfter, maxLines] = [200, 700, 500];

// Each has a worker of its own, so a program that runs away holds up neither the editor nor the other tabs.
const [checker, runner, tools] = [new Engine(), new Engine(), new Engine()];
download().catch(() => {}); // the first run reports a failure

let modules = {};
let isNewProgram = true;
let tab;
const current = () => ({ source: code.text(), modules, ...events.read() });

function after(pause, action) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, pause);
  };
}

const clearToast = after(6000, () => ($("toast").textContent = ""));
const toast = (text) => (($("toast").textContent = text), clearToast());

// ---- The editor ----

const code = editor($("editor"), {
  onChange: () => (edited(), saveSoon()),
  onFormat: format,
  hover: (at) => checker.ask("hover", { source: code.text(), modules }, { at }),
});

const check = coalesced(async () => {
  const source = code.text();
  const problems = await checker.ask("check", { source, modules }).catch(() => []); // the run meets the same failure
  if (source !== code.text()) return;
  code.mark(problems);
  $("problems").replaceChildren(...problems.map((problem) => {
    const place = el("span", { className: problem.severity }, `${problem.severity}, line ${code.lineOf(problem.from)}`);
    const entry = button(place, () => code.select(problem));
    entry.append(el("span", {}, problem.message));
    return el("li", {}, entry);
  }));
});

async function format() {
  const source = code.text();
  try {
    const formatted = await checker.ask("format", { source });
    if (source === code.text()) code.replace(formatted);
  } catch (error) {
    toast(`Cannot format: ${error.message.split("\n")[0]}`);
  }
}

// ---- Running ----

const events = eventBox(({ typed, ticked } = {}) => {
  typed ? edited() : run();
  if (!ticked) saveSoon(); // or Back could never leave an example whose clock starts by itself
});
const showInputs = inputRows($("inputs"), events.send);
const showDiagram = diagram();
const expectPage = guiFrame($("gui"), events.send);
let [serial, outputTotal] = [0, 0];

const none = { items: [], total: 0 };
const nothing = { open: true, inputs: [], rows: [], steps: none, outputs: none, messages: none };

function setStatus(state, text) {
  $("status").dataset.state = state;
  $("status").textContent = text;
}

const run = coalesced(async () => {
  const [showPage, asked, isNew] = [expectPage(), current(), isNewProgram];
  isNewProgram = false;
  const slow = setInterval(() => {
    if (runner.busyFor < slowAfter) return;
    $("stop").hidden = false;
    setStatus("busy", "Running…");
  }, slowAfter / 2);
  try {
    const result = await runner.ask("run", asked, { after: serial });
    if (isNewProgram) throw new Error(""); // another has been opened meanwhile
    serial = result.serial;
    show(result, isNew);
    showPage(result.page);
    setStatus("ready", "Up to date");
    if (!performance.getEntriesByName("first result").length) performance.mark("first result");
  } catch (error) {
    serial = 0;
    isNewProgram ||= isNew;
    if (isNew && error.message) show(nothing, true);
    showPage();
    if (error.message) fail(error.message);
  }
  clearInterval(slow);
  $("stop").hidden = true;
});

// What the last good run gave stays in view, since a program has errors most of the time while it is typed.
function fail(message) {
  events.play(false);
  $("messages").textContent = message.trimEnd();
  $("messages").className = "";
  $("results").classList.add("stale");
  setStatus("failed", "Not running");
}

function show(result, isNew) {
  const { messages, outputs } = result;
  const earlier = messages.total - messages.items.length;
  $("messages").textContent = [...(earlier ? [`(${count(earlier, "earlier message")})`] : []), ...messages.items].join("\n");
  $("messages").className = messages.items.every((text) => text.startsWith("note: ")) ? "notes" : "";
  $("results").classList.remove("stale");

  showInputs(result.inputs);
  $("controls").disabled = !result.open;
  $("closed").hidden = result.open;
  $("clock").hidden = !result.timed;
  if (!result.timed || !result.open || messages.total) events.play(false);
  showDiagram(result, isNew);

  const log = $("outputs");
  if (!result.continued) log.replaceChildren();
  outputTotal = outputs.total + (result.continued ? outputTotal : 0);
  log.append(...outputs.items.map((line) => `${line}\n`));
  while (log.childNodes.length > maxLines) log.firstChild.remove();
  $("outputs-note").textContent = outputTotal > maxLines ? `The last ${maxLines} of ${count(outputTotal, "line")}.` : outputTotal ? "" : "Nothing has been printed yet.";
  if (outputs.total) log.scrollTop = log.scrollHeight;

  const pageHasCome = result.page && ($("page-tab").hidden || isNew);
  $("page-tab").hidden = !result.page;
  if (pageHasCome) selectTab("page-tab");
  else if (!result.page && tab === "page-tab") selectTab("outputs-tab");
  if (result.page && isNew && result.timed && result.open && !messages.total) events.play(true);
}

// An answer that is slow and no longer wanted is not waited for.
function refresh() {
  for (const engine of [checker, runner]) if (engine.busyFor > slowAfter) engine.stop("");
  run();
  check();
  refreshTab();
}

const edited = after(typingPause, refresh);

// ---- The tabs that work only while they are open ----

const showGo = viewer($("go"), "Generated Go", true);
const showProperties = propertyList($("properties"), (lines) => {
  events.load({ events: lines });
  run();
  saveSoon();
});
const toolTabs = {
  "go-tab": { method: "generate", note: $("go-note"), working: "Compiling…", show: (source) => showGo(source ?? "") },
  "properties-tab": { method: "properties", note: $("properties-note"), working: "Trying random events…", show: showProperties },
};

const runTool = coalesced(async () => {
  const [tool, asked] = [toolTabs[tab], { source: code.text(), modules }];
  if (!tool || tool.shown === JSON.stringify(asked)) return;
  [tool.shown, tool.note.textContent] = [undefined, tool.working];
  try {
    tool.show(await tools.ask(tool.method, asked));
    [tool.shown, tool.note.textContent] = [JSON.stringify(asked), ""];
  } catch (error) {
    tool.show();
    tool.note.textContent = error.message;
  }
});

function refreshTab() {
  if (tools.busyFor > slowAfter) tools.stop("");
  runTool();
}

const selectTab = tabs($("tabs"), (id) => {
  if (id === tab) return;
  tab = id;
  refreshTab();
});

// ---- The menu and links ----

const menu = fetch("menu.json").then((response) => response.json()).catch(() => (toast("Cannot load the examples."), []));
let saving; // the timer

// The address always holds the document, so a reload loses nothing. Back leads to the example that it was made from.
async function save() {
  clearTimeout(saving);
  saving = undefined;
  const before = location.hash;
  const hash = `#code=${await link.encode(current())}`;
  if (location.hash !== before) return;
  history[before.startsWith("#code=") ? "replaceState" : "pushState"](null, "", hash);
  $("menu").value = ""; // so that the example can be chosen afresh
}

function saveSoon() {
  saving ??= setTimeout(() => save().catch((error) => toast(error.message)), 1000);
}

async function share() {
  try {
    await save();
  } catch (error) {
    return toast(error.message);
  }
  try {
    await navigator.clipboard.writeText(location.href);
    toast("Copied a link that holds the program and its events.");
  } catch {
    toast("The address bar now holds the program and its events. Copy it from there.");
  }
}

function load(opened) {
  code.load(opened.source);
  events.load(opened);
  modules = opened.modules ?? {};
  $("problems").replaceChildren();
  $("modules").replaceChildren(...Object.entries(modules).map(([name, text]) => {
    const host = el("div", { className: "code" });
    const ontoggle = () => host.shadowRoot || viewer(host, name)(text);
    return el("details", { ontoggle }, el("summary", {}, name), host);
  }));
  isNewProgram = true;
  refresh();
}

async function openAddress() {
  clearTimeout(saving);
  saving = undefined;
  toast("");
  const address = new URLSearchParams(location.hash.slice(1));
  if (address.has("code")) {
    try {
      $("menu").value = "";
      return load(await link.decode(address.get("code")));
    } catch (error) {
      toast(error.message);
    }
  }
  const [entries, id] = [await menu, address.get("example") ?? firstExample];
  const entry = entries.find((e) => e.id === id) ?? entries.find((e) => e.id === firstExample);
  if (entry && entry.id !== id) toast("The example that this link names is not in the menu.");
  $("menu").value = entry?.id ?? "";
  load(entry?.document ?? { source: "" });
}

menu.then((entries) => {
  for (const [label, group] of Map.groupBy(entries, (entry) => entry.group)) {
    $("menu").append(el("optgroup", { label }, ...group.map(({ title, id }) => new Option(title, id))));
  }
});

$("menu").onchange = async ({ target: { value } }) => {
  if (saving) await save().catch(() => {}); // so that Back finds the latest edit
  history.pushState(null, "", `#example=${value}`);
  openAddress();
};
$("format").onclick = format;
$("share").onclick = share;
$("stop").onclick = () => runner.stop("Stopped. Change the program or its events to run it again.");
addEventListener("hashchange", openAddress);
selectTab("outputs-tab");
openAddress();
