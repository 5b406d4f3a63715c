// The verdict on each of a program's properties, with the run that shows it.
import { button, el } from "./dom.js";

const marks = { passed: "✓ ", failed: "✗ ", untested: "? " };

const example = `staysSmall : Property
staysSmall = Property.always (map (\\n -> n < 100) main)`;

// Gives a function that shows verdicts, or with none, nothing.
export function propertyList(host, loadEvents) {
  const entry = ({ name, outcome, summary, events }) => el("section", { className: "property" },
    el("h3", {}, el("span", { className: outcome }, marks[outcome]), name),
    el("p", {}, summary),
    events ? el("pre", { tabIndex: 0 }, events) : "",
    events === null ? "" : button("Show in the diagram", () => loadEvents(events), { ariaLabel: `Show in the diagram: ${name}` }));
  const none = [
    el("p", { className: "hint" }, "This program has no property. Add one, and it is tried on random events. If it fails, a short run that breaks it is shown here."),
    el("pre", { tabIndex: 0 }, example),
  ];
  return (verdicts) => host.replaceChildren(...(verdicts?.length === 0 ? none : (verdicts ?? []).map(entry)));
}
