// Controls made from the inputs' types. Each is an element and a function that gives its value as JSON text, so an Int
// keeps all its 64 bits.
import { button, el } from "./dom.js";

const group = (...children) => el("span", { className: "group" }, ...children);
const array = (controls) => `[${controls.map((control) => control.json()).join(",")}]`;

// The browser refuses to send a form while a field has a complaint.
function field(label, { className = "", ...properties }, complaint, json) {
  const input = el("input", { type: "text", ariaLabel: label, className, autocomplete: "off", spellcheck: false, ...properties });
  (input.oninput = () => input.setCustomValidity(complaint(input.value)))();
  return { element: input, json: () => json(input.value) };
}

function whole(least, complaint) {
  const fits = (text) => /^\s*-?\d+\s*$/.test(text) && BigInt(text) >= least && BigInt(text) < 2n ** 63n;
  return (_, label) => field(label, { value: "1", className: "number" }, (text) => (fits(text) ? "" : complaint), (text) => `${BigInt(text)}`);
}

function isJSON(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const kinds = {
  unit: () => ({ element: "", json: () => "null" }),
  int: whole(-(2n ** 63n), "Give a whole number that fits in 64 bits."),
  nat: whole(0n, "Give a whole number that is not negative, and fits in 64 bits."),
  float: (_, label) => field(label, { value: "1.0", className: "number" },
    (text) => (text.trim() === "NaN" || (text.trim() && !Number.isNaN(Number(text))) ? "" : "Give a number, such as 2.5."),
    (text) => (Object.is(Number(text), -0) ? "-0.0" : Number.isFinite(Number(text)) ? `${Number(text)}` : `"${Number(text)}"`)),
  char: (_, label) => field(label, { value: "a", className: "number" }, (text) => ([...text].length === 1 ? "" : "Give one character."), JSON.stringify),
  text: (_, label) => field(label, { placeholder: "text" }, () => "", JSON.stringify),
  json: (form, label) => field(`${label}, as JSON`, { value: form.sample ?? "", placeholder: "JSON" },
    (text) => (isJSON(text) ? "" : `Give a ${form.type} as JSON.`), (text) => text.trim()),
  bool(_, label) {
    const box = el("input", { type: "checkbox", ariaLabel: label, checked: true });
    return { element: box, json: () => `${box.checked}` };
  },
  tuple({ parts = [] }, label) {
    const items = parts.map((part, i) => control(part, parts.length > 1 ? `${label} ${i + 1}` : label));
    return { element: group(...items.map((item) => item.element)), json: () => array(items) };
  },
  record({ parts = [] }, label) {
    const fields = parts.map((part) => control(part, `${label} ${part.name}`));
    return {
      element: group(...fields.map((f, i) => el("span", { className: "field" }, el("span", { className: "hint" }, parts[i].name), f.element))),
      json: () => `{${fields.map((f, i) => `${JSON.stringify(parts[i].name)}:${f.json()}`).join(",")}}`,
    };
  },
  choice: ({ parts }, label) => alternatives(label, parts.map((ctor) => {
    const [name, fields] = [JSON.stringify(ctor.name), control(ctor, `${label} ${ctor.name}`)];
    return { name: ctor.name, element: fields.element, json: () => (ctor.parts ? `{${name}:${fields.json()}}` : name) };
  })),
  maybe: ({ parts }, label) => alternatives(label, [{ name: "just", ...control(parts[0], `${label} just`) }, { name: "nothing", ...kinds.unit() }]),
  list({ parts }, label) {
    const [items, slot] = [[], group()];
    const show = () => slot.replaceChildren(...items.map((item) => item.element));
    const add = button("+", () => show(items.push(control(parts[0], `${label} ${items.length + 1}`))), { ariaLabel: `Add an item to ${label}` });
    const remove = button("−", () => show(items.pop()), { ariaLabel: `Remove the last item of ${label}` });
    return { element: group("[", slot, "]", add, remove), json: () => array(items) };
  },
};

function alternatives(label, options) {
  const [menu, slot] = [el("select", { ariaLabel: label }, ...options.map(({ name }) => new Option(name))), group()];
  (menu.onchange = () => slot.replaceChildren(options[menu.selectedIndex].element))();
  return { element: group(menu, slot), json: () => options[menu.selectedIndex].json() };
}

const control = (form, label) => kinds[form.kind](form, label);
const sendable = (form) => form.kind !== "opaque" && (form.parts ?? []).every(sendable);

export const eventLine = (channel, json) => `{"chan":${JSON.stringify(channel)}${json === undefined ? "" : `,"value":${json}`}}`;

function row({ name, form }, send) {
  const title = el("span", { className: "name" }, name, el("span", { className: "hint" }, ` : ${form.type}`));
  if (!sendable(form)) return el("div", { className: "input" }, title, el("span", { className: "hint" }, "Only plain data can be sent."));
  const value = control(form, name);
  const onsubmit = (event) => {
    event.preventDefault();
    send(eventLine(name, form.kind === "unit" ? undefined : value.json()));
  };
  return el("form", { className: "input", onsubmit }, title, group(value.element, el("button", { ariaLabel: `Send ${name}`, className: "primary" }, "Send")));
}

// Gives a function that shows inputs. One whose name and type are as before keeps what the user has typed.
export function inputRows(host, send) {
  let rows = new Map();
  return (inputs) => {
    const keys = inputs.map((input) => JSON.stringify(input));
    if (keys.join() === [...rows.keys()].join()) return;
    rows = new Map(keys.map((key, i) => [key, rows.get(key) ?? row(inputs[i], send)]));
    host.replaceChildren(...rows.values());
  };
}
