package report

import "fmt"

// smallHeap is the least that a query is taken to hold, since the ratio of two smaller heaps is chance.
const smallHeap = 64 << 10

func (r *Run) nexmark(t *table) {
	worst, detail := 0.0, ""
	for _, q := range r.Nexmark {
		t.atMost(fmt.Sprintf("NEXMark %s, %s", q.Query.Name[1:], q.Query.Title), 3, "plain Go's time", q.Ours/q.Theirs,
			fmt.Sprintf(" (%s against %s)", duration(q.Ours), duration(q.Theirs)))
		if len(q.Peaks) != 2 {
			continue
		}
		short, long := max(q.Peaks[0].Bytes, smallHeap), max(q.Peaks[1].Bytes, smallHeap)
		if ratio := float64(long) / float64(short); ratio > worst {
			worst, detail = ratio, fmt.Sprintf(" (query %s: %s against %s)", q.Query.Name[1:], mebibytes(long), mebibytes(short))
		}
	}
	if worst > 0 {
		t.atMost("live heap of NEXMark's bounded queries at 10 times the events, the worst", 1.3, "that of the short run", worst, detail)
	}
}
