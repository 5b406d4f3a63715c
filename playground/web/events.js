// The box of events, and the virtual clock, whose time is the latest line {"time":MS} in it.
import { $ } from "./dom.js";

const timeLine = /^\s*\{\s*"time"\s*:\s*(\d+)\s*\}\s*$/;
const tick = 100;

export function duration(ms) {
  if (ms < 1000) return `${ms} ms`;
  if (ms < 60_000) return `${ms / 1000} s`;
  return `${Math.floor(ms / 3_600_000)}:${new Date(ms % 3_600_000).toISOString().slice(14, 23).replace(".000", "")}`;
}

export function eventBox(onChange) {
  const box = $("events");
  const lines = () => (box.value.trim() ? box.value.trimEnd().split("\n") : []);
  const now = () => lines().reduce((latest, line) => Math.max(latest, Number(timeLine.exec(line)?.[1] ?? 0)), 0);
  const showTime = () => ($("now").textContent = duration(now()));
  const write = (all, how) => {
    box.value = all.map((line) => `${line}\n`).join("");
    box.scrollTop = box.scrollHeight;
    showTime();
    onChange(how);
  };
  const advance = (ms, how) => {
    const all = lines();
    if (timeLine.test(all.at(-1))) all.pop();
    write([...all, `{"time":${now() + ms}}`], how);
  };

  let playing;
  const play = (on) => {
    clearInterval(playing);
    let last = performance.now();
    // Whole ticks keep the times round. What passes while the tab is hidden does not count.
    const step = () => {
      const due = Math.floor((performance.now() - last) / tick) * tick;
      last += due;
      if (due && !document.hidden) advance(Math.min(due, 10 * tick), { ticked: true });
    };
    playing = on ? setInterval(step, tick / 2) : undefined;
    $("play").textContent = on ? "Pause" : "Play";
  };

  $("play").onclick = () => play(!playing);
  $("advance").onsubmit = (event) => {
    event.preventDefault();
    advance(Math.round($("amount").valueAsNumber * $("unit").value));
  };
  $("undo").onclick = () => (play(false), write(lines().slice(0, -1)));
  $("clear").onclick = () => {
    $("flags").value = "";
    write([]);
  };
  box.onfocus = () => play(false);
  box.oninput = $("flags").oninput = () => (showTime(), onChange({ typed: true }));

  return {
    play,
    send: (line) => write([...lines(), line]),
    read: () => ({ events: box.value, flags: $("flags").value }),
    load({ events = "", flags = "" }) {
      play(false);
      [box.value, $("flags").value] = [events, flags];
      showTime();
    },
  };
}
