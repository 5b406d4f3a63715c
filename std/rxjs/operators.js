// The counterparts of operators.rizzo. `plain` is the operator that the tutorial names, used the obvious way. Where that
// differs from Rizzo, `exact` says how: it is the pipeline that gives Rizzo's result.
import * as rx from "rxjs";

const add = (a, b) => a + b;
const sum = (values) => values.reduce(add);
const first = (values) => values[0];
const last = (values) => values.at(-1);

// x, y and click are the inputs, and sx and sy hold the latest x and y. stepEnd emits after each event and millisecond.
export function operators({ x, y, click, sx, sy, stepEnd, scheduler }) {
  const hundreds = x.pipe(rx.map((n) => n * 100));
  const doubled = sx.pipe(rx.map((n) => n * 2));
  const sumFrom = (n, values) => values.pipe(rx.scan(add, n), rx.startWith(n));
  const then = (plain, ...steps) => ({ plain, exact: plain.pipe(...steps) });
  const eachStep = (pick) => rx.pipe(rx.buffer(stepEnd), rx.filter((values) => values.length > 0), rx.map(pick));

  // A change is a key with its value, or with null if it leaves.
  const asMap = rx.pipe(
    rx.scan((map, [key, value]) => ({ ...map, [key]: value ?? undefined }), {}),
    rx.startWith({}),
  );
  const sums = x.pipe(
    rx.groupBy((n) => n % 3, { duration: (group) => group.pipe(rx.scan(add, 0), rx.filter((n) => n >= 10)) }),
    rx.mergeMap((group) => group.pipe(rx.scan(add, 0), rx.map((n) => [group.key, n < 10 ? n : null]))),
  );
  const seconds = x.pipe(
    rx.groupBy((n) => n % 3, { duration: (group) => group.pipe(rx.skip(1)) }),
    rx.mergeMap((group) => group.pipe(rx.skip(1), rx.map((n) => [group.key, n]))),
  );
  const member = (n) => y.pipe(rx.map((m) => (m === n ? null : n + m)), rx.takeWhile((m) => m !== null, true), rx.startWith(n));
  const members = x.pipe(
    rx.groupBy((n) => n % 3),
    rx.mergeMap((group) => group.pipe(rx.switchMap(member), rx.map((n) => [group.key, n]))),
  );

  const inners = sx.pipe(rx.map((n) => (n % 2 === 0 ? x : y)));
  const afterClick = (values) => click.pipe(rx.take(1), rx.switchMap(() => values));
  const totals = rx.connectable(x.pipe(rx.scan(add, 0)));
  totals.connect();

  const ticks = rx.interval(10, scheduler);
  const timeout = x.pipe(rx.timeout({ each: 10, scheduler, with: () => rx.of(null) }));
  const timeouts = rx.defer(() => rx.concat(timeout, x.pipe(rx.take(1)), timeouts));
  const delayed = x.pipe(rx.delay(10, scheduler));
  const entersAndLeaves = rx.merge(
    x.pipe(rx.map((n) => (held) => [...held, n])),
    delayed.pipe(rx.map(() => (held) => held.slice(1))),
  );

  return {
    signalEvents: { plain: x },
    preludeConst: { plain: rx.of(7) },
    preludeMap: { plain: doubled },
    signalMapAwait: { plain: hundreds },
    preludeFilter: { plain: x.pipe(rx.filter((n) => n > 1)) },
    signalFilterMap: { plain: x.pipe(rx.filter((n) => n > 1), rx.map((n) => -n)) },
    preludeScan: { plain: sx.pipe(rx.scan(add, 100)) },
    preludeScanAwait: then(x.pipe(rx.scan(add, 100)), rx.startWith(100)),

    preludeZip: then(rx.combineLatest([sx, doubled]), eachStep(last)),
    signalZipWith: { plain: rx.combineLatest([sx, sy], (a, b) => a - b) },
    signalZip3: then(rx.combineLatest([sx, sy, doubled]), eachStep(last)),
    signalCombine: then(rx.combineLatest([sx, sy, doubled]), eachStep(last)),
    signalReduce: then(rx.combineLatest([sx, sy, doubled]).pipe(rx.map(sum)), eachStep(last)),
    preludeSample: { plain: sx.pipe(rx.withLatestFrom(sy)) },
    signalTrigger: { plain: sx.pipe(rx.sample(click)), exact: click.pipe(rx.withLatestFrom(sx, (_, n) => n)) },
    signalMerge: then(rx.merge(x, y, hundreds), eachStep(first)),
    preludeInterleave: then(rx.merge(x, hundreds), eachStep(sum)),
    signalInterleaveAll: then(rx.merge(x, y, hundreds), eachStep(sum)),

    signalSwitchMap: { plain: sx.pipe(rx.switchMap((n) => sumFrom(n, n % 2 === 0 ? x : y))) },
    signalFlatten: { plain: sx.pipe(rx.map((n) => (n % 2 === 0 ? sy : rx.of(n))), rx.switchAll()) },
    signalFlattenAwait: { plain: inners.pipe(rx.switchAll()), exact: inners.pipe(eachStep(last), rx.switchAll()) },
    signalPerKey: then(sums, eachStep((reports) => reports)),
    signalOncePerKey: then(seconds, eachStep((results) => results)),
    signalKeyed: then(sums, asMap),
    signalKeyedChanges: then(sums, eachStep((changes) => changes)),
    signalCollect: then(members, asMap, eachStep(last)),

    signalDistinct: { plain: sx.pipe(rx.distinctUntilChanged()) },
    signalDistinctAwait: { plain: x.pipe(rx.distinctUntilChanged()) },
    signalPairwise: { plain: sx.pipe(rx.pairwise()) },
    signalPrevious: then(sx.pipe(rx.pairwise()), rx.map(first), rx.startWith(-1)),
    signalTake: { plain: x.pipe(rx.take(3)) },
    signalDrop: { plain: x.pipe(rx.skip(3)) },
    signalTakeUntil: { plain: x.pipe(rx.takeUntil(x.pipe(rx.filter((n) => n === 4)))) },
    signalStop: { plain: sx.pipe(rx.takeWhile((n) => n !== 4)), exact: sx.pipe(rx.takeWhile((n) => n !== 4, true)) },
    signalWindow: {
      plain: x.pipe(rx.bufferCount(3, 1)),
      exact: x.pipe(rx.startWith(null, null, null), rx.bufferCount(3, 1), rx.map((held) => held.filter((n) => n !== null))),
    },
    signalShare: { plain: afterClick(x.pipe(rx.scan(add, 0), rx.share())), exact: afterClick(totals) },

    timeAfter: { plain: rx.timer(10, scheduler) },
    timeEvery: then(ticks, rx.map(() => scheduler.now())),
    timeElapsed: {
      plain: sx.pipe(rx.switchMap(() => ticks)),
      exact: sx.pipe(rx.switchMap(() => ticks.pipe(rx.map((i) => 10 * (i + 1)), rx.startWith(0)))),
    },
    timeDebounce: { plain: x.pipe(rx.debounceTime(10, scheduler)) },
    timeThrottle: { plain: x.pipe(rx.throttleTime(10, scheduler)) },
    timeThrottleLatest: {
      plain: x.pipe(rx.throttleTime(10, scheduler)),
      exact: x.pipe(rx.throttleTime(10, scheduler, { leading: true, trailing: true })),
    },
    timeTimeout: { plain: timeout, exact: timeouts },
    timeSilent: {
      plain: timeout,
      exact: timeouts.pipe(rx.map((n) => n === null), rx.startWith(false), rx.distinctUntilChanged()),
    },
    timeDelayBy: then(delayed, eachStep(last)),
    timeDelayAll: then(delayed, eachStep((values) => values)),
    timeBatch: { plain: x.pipe(rx.bufferTime(10, scheduler)), exact: x.pipe(rx.buffer(x.pipe(rx.auditTime(10, scheduler)))) },
    timeWindow: {
      plain: x.pipe(rx.bufferTime(10, 1, scheduler)),
      exact: entersAndLeaves.pipe(rx.scan((held, change) => change(held), []), rx.startWith([]), eachStep(last)),
    },
    timeStamp: { plain: x.pipe(rx.timestamp(scheduler), rx.map((stamped) => [stamped.timestamp, stamped.value])) },
  };
}
