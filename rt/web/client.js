// The page's side of a Rizzo program: it applies the server's patches (see patch.go) and sends the user's events.
// The program's text only ever reaches the page as textContent, a value or an attribute.

const page = document.querySelector("main");
const noticeBox = document.querySelector("#notice");
const statusLine = document.querySelector("#status");
const fileTitle = document.title;

// ---- Widgets ----
// Each kind gives its element, the slot for its children, a setter for each prop, and for a control, show for its value.

function make(tag, className, ...children) {
  const el = document.createElement(tag);
  if (className) el.className = className;
  el.append(...children);
  return el;
}

function paint(el, colour) {
  el.style.setProperty("--tint", colour.startsWith("#") ? colour : `var(--${colour.toLowerCase()})`);
  el.classList.toggle("tinted", colour !== "Black");
}

const textOf = (el) => (text) => (el.textContent = text);
const showing = (el) => ({ el, text: textOf(el) });
const holding = (el, slot = el) => ({ el, slot });
const spliced = (old, { skip = 0, keep = 0, add = [], last = 0 }) =>
  old.slice(skip, skip + keep).concat(add, old.slice(old.length - last));

// Screen readers announce a widget by the nearest caption or panel title, or else by what it is.
function named(el, node, fallback) {
  while (node && !node.title?.trim()) node = node.parent;
  el.ariaLabel = node?.title ?? fallback;
  return el;
}

function inputOf(type, node, name) {
  const el = make("input");
  el.type = type;
  return name ? named(el, node, name) : el;
}

function button(node, className) {
  const el = make("button", className);
  el.onclick = () => send(node, true);
  const text = (text) => {
    el.textContent = text;
    text.trim() ? el.removeAttribute("aria-label") : named(el, node, "Button");
  };
  return { el, text, colour: (colour) => paint(el, colour) };
}

function textfield(node) {
  const el = inputOf("text", node, "Text");
  let saw = "";
  el.autocomplete = "off";
  el.oninput = (event) => {
    node.composing = event.isComposing;
    const before = saw;
    saw = el.value;
    send(node, el.value, before);
  };
  el.addEventListener("compositionend", () => {
    node.composing = false;
    settle(node);
  });
  el.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    const panel = el.closest(".panel");
    for (let around = el.parentElement; around !== document.body; around = around.parentElement) {
      const main = [...around.querySelectorAll(".primary")].find((b) => b.closest(".panel") === panel);
      if (main) return send(main.node, true); // the server knows better than we do whether it is enabled by now
    }
  };
  // The caret stays in the text that did not change: where it was from the start, or else from the end.
  const show = (text) => {
    const old = el.value;
    const kept = (at) => (text.startsWith(old.slice(0, at)) && at < old.length ? at : Math.max(0, text.length - old.length + at));
    const { selectionStart, selectionEnd, selectionDirection } = el;
    if (old !== text) {
      el.value = text;
      if (document.activeElement === el) el.setSelectionRange(kept(selectionStart), kept(selectionEnd), selectionDirection);
    }
    saw = el.value;
  };
  const colour = (colour) => {
    paint(el, colour);
    el.ariaInvalid = colour === "Red";
  };
  return { el, show, colour };
}

function checkbox(node) {
  const [box, caption] = [inputOf("checkbox"), make("span")];
  box.onchange = () => send(node, box.checked);
  const text = (text) => {
    caption.textContent = text;
    text.trim() ? box.removeAttribute("aria-label") : named(box, node, "Checkbox");
  };
  return { el: make("label", "checkbox", box, caption), text, show: (on) => (box.checked = on) };
}

function slider(node) {
  const el = inputOf("range", node, "Slider");
  [el.min, el.max] = node.range;
  el.oninput = () => send(node, el.valueAsNumber);
  return { el, show: (position) => (el.value = position) };
}

function choice(node, rows) {
  const el = named(make("select"), node, "Choice");
  let texts = [];
  if (rows) el.size = rows;
  el.onchange = () => el.selectedIndex >= 0 && send(node, el.selectedIndex, texts[el.selectedIndex]);
  const options = (splice) => {
    const add = (splice.add ?? []).map((text) => new Option(text));
    const wanted = spliced([...el.options], { ...splice, add });
    const staying = new Set(wanted);
    for (const option of [...el.options]) if (!staying.has(option)) option.remove();
    const next = wanted[(splice.keep ?? 0) + add.length] ?? null;
    for (const option of add) el.insertBefore(option, next);
    texts = spliced(texts, splice);
  };
  return { el, options, show: (index) => (el.selectedIndex = index) };
}

function chart(node) {
  const svg = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const [drawing, line, area, top, bottom] = [svg("svg"), svg("path"), svg("path"), make("span"), make("span")];
  drawing.setAttribute("viewBox", "0 0 100 100");
  drawing.setAttribute("preserveAspectRatio", "none");
  drawing.append(area, line);
  const el = named(make("div", "chart", make("div", "axis", top, bottom), drawing), node, "Chart");
  el.role = "img";
  let values = [];
  const points = (splice) => {
    values = spliced(values, splice);
    const known = values.filter((y) => y !== null);
    const [low, high] = known.length ? roundRange(known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))) : [0, 1];
    const slots = Math.max(node.range[1] || values.length, 2);
    const runs = [[]];
    values.forEach((y, i) => {
      if (y === null) runs.push([]);
      else runs.at(-1).push([(100 * (slots - values.length + i)) / (slots - 1), 100 * ((high / 2 - y / 2) / (high / 2 - low / 2))]);
    });
    const drawn = runs.filter((run) => run.length);
    line.setAttribute("d", drawn.map((run) => `M${run[0]}L${run.join(" ")}`).join(""));
    area.setAttribute("d", drawn.map((run) => `M${run[0][0]},100L${run.join(" ")}V100`).join(""));
    [top.textContent, bottom.textContent] = [high, low].map((y) => Number(y.toPrecision(10)));
    el.ariaDescription = known.length ? `latest value ${known.at(-1)}` : "no values";
  };
  return { el, points };
}

// Widens a range to round numbers, so that the axis holds still while the values move a little.
function roundRange(low, high) {
  const step = 10 ** Math.floor(Math.log10(high / 2 - low / 2 || Math.abs(high) || 1) + 0.3);
  const [from, to] = [Math.floor(low / step) * step, Math.ceil(high / step) * step];
  return Number.isFinite(from) && Number.isFinite(to) ? [from, to > from ? to : to + step] : [low, high];
}

const kinds = {
  textfield, checkbox, slider, chart,
  button: (node) => button(node),
  primary: (node) => button(node, "primary"),
  dropdown: (node) => choice(node),
  listbox: (node) => choice(node, 7),
  label: () => showing(make("p", "label")),
  readout: () => showing(make("p", "readout")),
  heading: () => {
    const el = make("h1");
    return { el, text: (text) => ((el.textContent = text), (titleIsStale = true)) };
  },
  progress: (node) => {
    const el = named(make("progress"), node, "Progress");
    return { el, share: (share) => (el.value = share ?? 0) };
  },
  spacer: () => ({ el: make("div", "spacer") }),
  horizontal: () => holding(make("div", "row")),
  vertical: () => holding(make("div", "column")),
  enabled: () => {
    const el = make("fieldset", "wrapper");
    el.role = "none";
    return { ...holding(el), on: (on) => (el.disabled = !on) };
  },
  coloured: () => {
    const el = make("div", "wrapper");
    return { ...holding(el), colour: (colour) => paint(el, colour) };
  },
  captioned: (node) => {
    const [caption, slot] = [make("span", "caption", node.title), make("div", "wrapper")];
    caption.onclick = () => slot.querySelector("input, select, button")?.focus();
    return holding(make("div", "captioned", caption, slot), slot);
  },
  panel: (node) => {
    const slot = make("div", "wrapper");
    const el = make("section", "panel", ...(node.title ? [make("h2", "", node.title)] : []), slot);
    if (node.title) el.ariaLabel = node.title;
    return holding(el, slot);
  },
};

// ---- Patches ----

const nodes = new Map();
const root = { widget: { slot: page }, kids: new Set() };
const unsettled = new Set(); // a patch may set a control several times, and only the last value may be shown
let titleIsStale = false;

const operations = {
  add(id, parentID, after, { kind, title = "", range = [0, 0], ...props }) {
    if (!nodes.has(id)) {
      const parent = nodes.get(parentID) ?? root;
      const node = { id, parent, kids: new Set(), title, range, sent: 0 };
      node.widget = kinds[kind](node);
      node.widget.el.node = node;
      parent.kids.add(node);
      nodes.set(id, node);
    }
    operations.set(id, props);
    operations.move(id, after);
  },
  set(id, { value, ...props }) {
    const node = nodes.get(id);
    for (const name in props) node.widget[name](props[name]);
    if (value !== undefined) node.value = value;
    unsettled.add(node);
  },
  move(id, after) {
    const { parent, widget: { el } } = nodes.get(id);
    const slot = parent.widget.slot;
    const next = after ? nodes.get(after).widget.el.nextSibling : slot.firstChild;
    if (next === el) return;
    // Where the browser cannot move an element with its state, it loses the focus on the way.
    const focused = el.contains(document.activeElement) && document.activeElement;
    el.isConnected && slot.moveBefore ? slot.moveBefore(el, next) : slot.insertBefore(el, next);
    if (focused) focused.focus({ preventScroll: true });
  },
  remove(id) {
    const node = nodes.get(id);
    if (!node) return;
    node.widget.el.remove();
    node.parent.kids.delete(node);
    forget(node);
  },
};

function forget(node) {
  nodes.delete(node.id);
  titleIsStale ||= node.widget.el.tagName === "H1";
  node.kids.forEach(forget);
}

// A control shows the program's value only once the program has seen all that the user did to it.
function settle(node) {
  if (node.widget.show && node.sent <= acknowledged && !node.composing) node.widget.show(node.value);
}

function apply(message) {
  if (message.instance) begin(message);
  acknowledged = message.ack;
  for (const [name, ...args] of message.ops) operations[name](...args);
  while (unanswered.length && unanswered[0].seq <= acknowledged) unsettled.add(unanswered.shift().node);
  unsettled.forEach(settle);
  unsettled.clear();
  if (titleIsStale) document.title = page.querySelector("h1")?.textContent || fileTitle;
  titleIsStale = false;
}

// The message holds the whole page. If it is from the instance that we had, its nodes keep their elements.
function begin(message) {
  const same = message.instance === instance;
  const staying = new Set(same ? message.ops.map((op) => op[1]) : []);
  for (const id of [...nodes.keys()]) if (!staying.has(id)) operations.remove(id);
  if (!same) unanswered.length = 0;
  if (!same && message.news) report(message.news, 10_000);
  else report(!same && connectedBefore ? "The program has started again." : "", 2500);
  ({ instance, limit } = message);
  seq = Math.max(same ? seq : 0, message.ack);
  noticeBox.textContent = "";
  page.hidden = page.inert = false;
  if (!ready) for (const event of unanswered) if (event.seq > message.ack) socket.send(event.text);
  ready = connectedBefore = true;
  retryAfter = firstRetry;
}

// ---- The connection ----

const [firstRetry, lastRetry, patience, maxUnanswered, explainAfter] = [50, 2000, 60_000, 1000, 3];
const unanswered = [];
let socket, instance, limit, watchdog, statusTimer;
let [ready, connectedBefore, seq, acknowledged, retryAfter, failures] = [false, false, 0, 0, firstRetry, 0];

function report(text, forMs) {
  clearTimeout(statusTimer);
  statusLine.textContent = text;
  if (forMs) statusTimer = setTimeout(report, forMs, "");
}

function showNotice(text) {
  if (noticeBox.textContent !== text) noticeBox.textContent = text;
  page.hidden = true;
  ready = false;
  report("");
}

// A browser does not say why a WebSocket failed, so the page asks the server. A page that has worked stays in view.
async function explainFailure() {
  const asking = `?rizzo=why&origin=${encodeURIComponent(location.origin)}`;
  let reason, lasting;
  try {
    const answer = await fetch(asking, { signal: AbortSignal.timeout(10_000) });
    const known = answer.headers.get("Content-Type")?.startsWith("text/plain") && (await answer.text()).trim();
    lasting = answer.status < 500 && (known || !answer.ok);
    if (known) reason = known;
    else if (!answer.ok) reason = `the server answers with status ${answer.status}`;
    else reason = "the server answers, but no WebSocket has reached it.\nA proxy or a login in between must let WebSockets through";
  } catch {
    reason = "the server does not answer";
  }
  if (failures < explainAfter) return; // it has connected meanwhile
  if (!connectedBefore) showNotice(`Cannot connect: ${reason}.\n\nThis page keeps trying.`);
  else if (lasting) report(`Cannot reconnect: ${reason}.`);
}

function send(node, value, saw) {
  const text = JSON.stringify({ seq: seq + 1, node: node.id, value, saw });
  if (new Blob([text]).size > limit) {
    report("That is too much text for this field.", 4000);
    return node.widget.show(saw);
  }
  node.sent = ++seq;
  unanswered.push({ seq, node, text });
  if (ready) socket.send(text);
  else page.inert = unanswered.length >= maxUnanswered;
}

function connect() {
  const address = new URL("?rizzo=socket", location.href);
  address.protocol = address.protocol.replace("http", "ws");
  const own = (socket = new WebSocket(address));
  const broken = () => {
    own.onopen = own.onmessage = own.onclose = null;
    own.close();
    clearTimeout(watchdog);
    if (ready) {
      clearTimeout(statusTimer);
      statusTimer = setTimeout(report, 500, "Reconnecting…");
    }
    ready = false;
    if (++failures >= explainAfter) explainFailure();
    setTimeout(connect, retryAfter);
    retryAfter = Math.min(2 * retryAfter, lastRetry);
  };
  const expectMore = () => {
    clearTimeout(watchdog);
    watchdog = setTimeout(broken, patience);
  };
  expectMore();
  own.onclose = broken;
  own.onopen = () => own.send(JSON.stringify({ instance }));
  own.onmessage = ({ data }) => {
    expectMore();
    failures = 0;
    const message = JSON.parse(data);
    message.notice ? showNotice(message.notice) : apply(message);
  };
}

// The id is in storage only while the page is away, so a reload gets its instance back but a copy of the tab does not.
function remember(id) {
  const key = `rizzo ${location.pathname}`;
  try {
    const old = sessionStorage.getItem(key);
    id ? sessionStorage.setItem(key, id) : sessionStorage.removeItem(key);
    return old;
  } catch {
    return null; // storage is turned off
  }
}

addEventListener("pagehide", () => remember(instance));
addEventListener("pageshow", () => remember(null));
instance = remember(null);
connect();
