// The timing diagram: a row for each signal, a column for each step, and a value where the step updated it.
import { $, button, count, el } from "./dom.js";
import { duration } from "./events.js";

const maxSteps = 500;
const firstDate = 1e11; // in 1973: a later time is one of the calendar
const widest = 28;

// A column shows a value without the name of its record and its last decimals. The list under the diagram has all of it.
function short(value) {
  const text = value.replace(/^[\w.]+ \{ (.*) \}$/s, "{$1}").replace(/(\d\.\d{3})\d{2,}/g, "$1…");
  return text.length > widest ? `${text.slice(0, widest - 1).toWellFormed()}…` : text;
}

const stamp = (ms) => (new Date(ms).toJSON() ?? `${ms} ms`).replace("T", " ").replace(/(\.000)?Z$/, "");

function when({ start, event, time }, inFull) {
  const at = time < firstDate ? duration(time) : inFull ? stamp(time) : stamp(time).slice(11);
  return start ? "start" : !event ? at : time ? `#${event} · ${at}` : `#${event}`;
}

function cause({ start, channel, value }) {
  if (!channel) return start ? [] : ["timer"];
  const name = /^\d/.test(channel) ? `<chan ${channel}>` : channel;
  return value === "()" ? [name] : [name, value];
}

export function diagram() {
  const [table, scroller, keys] = [$("diagram"), $("diagram-scroll"), $("key")];
  let [rows, signals, steps, total, drawn] = [[], 0, [], 0, []];
  let chosen; // the step that the user picked; without one, the latest is shown
  let marked = [];

  const inLane = (step) => (step.key ?? "") === keys.value;

  function addColumn(step) {
    const label = button(el("span", { className: "hint" }, when(step)), null, { tabIndex: -1 });
    label.append(...cause(step).map((part) => el("span", {}, short(part))));
    const cells = [el("th", { scope: "col" }, label), ...step.cells.map((value, i) => {
      const className = !value ? "" : step.updated[i] ? "live updated" : "live";
      return el("td", { className }, step.updated[i] ? el("span", { className: i >= signals && value === "fails" ? "failed" : "" }, short(value)) : "");
    })];
    cells.forEach((cell, i) => table.rows[i].append(cell));
    drawn.push({ step, cells });
  }

  function redraw() {
    const names = rows.map((name) => el("tr", {}, el("th", { scope: "row" }, name)));
    table.replaceChildren(el("thead", {}, el("tr", {}, el("td"))), el("tbody", {}, ...names));
    drawn = [];
    steps.filter(inLane).forEach(addColumn);
  }

  function showValues() {
    const column = drawn.find(({ step }) => step === chosen) ?? drawn.at(-1);
    if (column?.step !== chosen) chosen = undefined;
    for (const cell of marked) cell.classList.remove("chosen");
    if (marked[0]) Object.assign(marked[0].firstChild, { tabIndex: -1, ariaCurrent: null });
    marked = column?.cells ?? [];
    $("values").hidden = !column;
    if (!column) return;
    for (const cell of marked) cell.classList.add("chosen");
    Object.assign(marked[0].firstChild, { tabIndex: 0, ariaCurrent: "step" });
    const { step } = column;
    $("values-title").textContent = step.start ? "Values at the start" : `Values after ${when(step, true)}: ${cause(step).join(" ")}`;
    $("values-list").replaceChildren(...rows.flatMap((name, i) => [
      el("dt", {}, name),
      el("dd", {}, step.cells[i] || el("span", { className: "hint" }, "no value yet"), step.updated[i] ? el("span", { className: "badge" }, "updated") : ""),
    ]));
  }

  function choose(index) {
    if (!drawn[index]) return;
    chosen = index === drawn.length - 1 ? undefined : drawn[index].step;
    showValues();
    marked[0].firstChild.focus();
  }

  table.onclick = ({ target }) => choose((target.closest("td, th")?.cellIndex ?? 0) - 1);
  table.onkeydown = (event) => {
    const at = event.target.closest("th").cellIndex - 1;
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: drawn.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    choose(to);
  };
  keys.onchange = () => (redraw(), showValues());

  function listKeys() {
    const [all, before] = [[...new Set(steps.flatMap((step) => step.key ?? []))], keys.value];
    keys.replaceChildren(...all.map((key) => new Option(key, key, false, key === before)));
    $("key-choice").hidden = all.length === 0;
  }

  // A column that the user picked stays picked, by its place, while the program is edited.
  return function show(result, isNewProgram) {
    const { items } = result.steps;
    const [place, before] = [isNewProgram ? -1 : drawn.findIndex(({ step }) => step === chosen), total];
    if (result.continued) {
      [steps, total] = [steps.concat(items).slice(-maxSteps), total + result.steps.total];
      items.forEach(addColumn);
      for (const { cells } of drawn.splice(0, drawn.length - steps.length)) cells.forEach((cell) => cell.remove());
    } else {
      [rows, signals, steps, total] = [result.rows, result.signals, items, result.steps.total];
      listKeys();
      redraw();
      chosen = drawn[place]?.step;
    }
    if (items.some((step) => step.event) && total > before) chosen = undefined;
    showValues();
    $("diagram-note").textContent = total > steps.length ? `the last ${steps.length} of ${count(total, "step")}` : total === 1 ? "no events yet" : count(total, "step");
    if (!chosen && (total !== before || isNewProgram)) scroller.scrollLeft = scroller.scrollWidth;
  };
}
