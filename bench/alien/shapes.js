// The shapes in alien-signals. Each gives run(from, to), which feeds those events, and value().
//
// A computed is lazy, so each event is followed by a read of the outputs that it affects. That is the least work that
// leaves them up to date, as a step of Rizzo does, and an effect on each is no faster.
import { computed, signal } from "alien-signals";

// These two match internal/shape/event.go.
const tick = (i) => i & 0xfffff;
const row = (i, size) => (tick(i) * 7919) % size;

function chainOf(size, s, k = 1) {
  for (let n = 0; n < size; n++) {
    const before = s;
    s = computed(() => before() + k);
  }
  return s;
}

const times = (size, make) => Array.from({ length: size }, (_, n) => make(n));
const fanOf = (size, s) => times(size, (n) => computed(() => s() + n + 1));
const readAll = (signals) => signals.map((s) => s());

function single(source, output) {
  output();
  return {
    run(from, to) {
      for (let i = from; i < to; i++) {
        source(tick(i));
        output();
      }
    },
    value: output,
  };
}

function several(source, outputs) {
  readAll(outputs);
  return {
    run(from, to) {
      for (let i = from; i < to; i++) {
        source(tick(i));
        for (let n = 0; n < outputs.length; n++) outputs[n]();
      }
    },
    value: () => readAll(outputs),
  };
}

function beside(idle, side) {
  if (idle === 0) return side;
  const crowd = fanOf(idle, signal(0));
  readAll(crowd);
  return { run: side.run, value: () => [side.value(), readAll(crowd)] };
}

// The library unlinks a chain as soon as the outer computed stops reading it.
const follow = (current) => computed(() => current()());

export function chain(size, idle) {
  const source = signal(0);
  return beside(idle, single(source, chainOf(size, source)));
}

export { chain as sparse };

export function fan(size) {
  const source = signal(0);
  return several(source, fanOf(size, source));
}

export function diamond(size) {
  const source = signal(0);
  let s = source;
  for (let n = 0; n < size; n++) {
    const top = s;
    const left = computed(() => top() + 1);
    const right = computed(() => top() * 2);
    s = computed(() => (left() + right()) % 1000003);
  }
  return single(source, s);
}

export function churn(size, idle) {
  const source = signal(0);
  const current = computed(() => {
    source();
    return chainOf(size, source);
  });
  return beside(idle, single(source, follow(current)));
}

export function linger(size) {
  const source = signal(0);
  const epoch = computed(() => Math.floor(source() / 100));
  return single(source, follow(computed(() => chainOf(size, source, epoch()))));
}

export function pipeline(size) {
  const source = signal(0);
  const copies = times(size, () => {
    const scaled = computed(() => source() * 3 + 1);
    const total = computed((sum = 0) => {
      const x = scaled();
      return x % 2 === 0 ? sum + x : sum;
    });
    const peak = computed((most = 0) => Math.max(most, scaled() % 1000));
    return computed(() => [total(), peak()]);
  });
  return size === 1 ? single(source, copies[0]) : several(source, copies);
}

export function rows(size) {
  const counts = times(size, () => signal(0));
  const texts = counts.map((count) => computed(() => String(count())));
  readAll(texts);
  return {
    run(from, to) {
      for (let i = from; i < to; i++) {
        const n = row(i, size);
        counts[n](counts[n]() + 1);
        texts[n]();
      }
    },
    value: () => readAll(texts),
  };
}
