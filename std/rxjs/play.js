// Reads a JSON array of timelines, each an array of protocol events. For each it prints a line with what the pipelines
// of operators.js emit, by name and then by "plain" and "exact".
import { readFileSync } from "node:fs";
import { BehaviorSubject, Subject, VirtualAction, VirtualTimeScheduler } from "rxjs";
import { operators } from "./operators.js";

function latest(values) {
  const held = new BehaviorSubject(0);
  values.subscribe(held);
  return held;
}

function play(timeline) {
  const scheduler = new VirtualTimeScheduler(VirtualAction, 0);
  const inputs = { x: new Subject(), y: new Subject(), click: new Subject() };
  const stepEnd = new Subject();
  const pipelines = operators({ ...inputs, sx: latest(inputs.x), sy: latest(inputs.y), stepEnd, scheduler });
  const emitted = {};
  let step = 0;
  for (const [name, forms] of Object.entries(pipelines)) {
    emitted[name] = {};
    for (const [form, pipeline] of Object.entries(forms)) {
      const lines = (emitted[name][form] = []);
      pipeline.subscribe((value) => lines.push({ step, time: scheduler.now(), value }));
    }
  }
  stepEnd.next();
  for (const event of timeline) {
    // As in Rizzo, the deadlines of a millisecond come before its events.
    while (scheduler.frame < event.time) {
      scheduler.maxFrames = ++scheduler.frame;
      scheduler.flush();
      stepEnd.next();
    }
    if (event.chan) {
      step++;
      inputs[event.chan].next(event.value);
      stepEnd.next();
    }
  }
  return emitted;
}

for (const timeline of JSON.parse(readFileSync(0, "utf8"))) {
  console.log(JSON.stringify(play(timeline)));
}
