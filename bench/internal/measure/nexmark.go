package measure

import (
	"encoding/json"
	"fmt"
	"os/exec"

	"rizzo2go/bench/internal/remote"
	"rizzo2go/bench/internal/shape"
)

// A QueryResult holds the figures of one NEXMark query.
type QueryResult struct {
	Query        shape.Query
	Ours, Theirs float64 // nanoseconds for each event that it reads
	Peaks        []Peak  // of the live heap, if its state is bounded
}

// Nexmark times each query beside plain Go, in turns, and refuses one whose results differ.
func (l *Lab) Nexmark() (results []QueryResult, err error) {
	worker, err := l.build("bench/nexmark")
	if err != nil {
		return nil, err
	}
	for _, q := range shape.Queries() {
		result, err := l.query(worker, q)
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}

func (l *Lab) query(worker string, q shape.Query) (result QueryResult, err error) {
	run := func(side shape.Side, events int, flags ...string) (figures remote.QueryRun) {
		var text string
		if err == nil {
			text, err = output(exec.Command(worker, append(flags, fmt.Sprint("-events=", events), q.Name, string(side))...))
		}
		if err == nil {
			err = json.Unmarshal([]byte(text), &figures)
		}
		return figures
	}
	var ours, theirs []float64
	for range max(l.effort.Rounds/3, 1) {
		a, b := run(shape.Rizzo, 10*l.effort.Events), run(shape.Hand, 10*l.effort.Events)
		if err == nil && (a.Results != b.Results || a.Digest != b.Digest) {
			err = fmt.Errorf("the %d results of %s differ from the %d of plain Go", a.Results, q.File, b.Results)
		}
		ours, theirs = append(ours, float64(a.Elapsed)/float64(a.Events)), append(theirs, float64(b.Elapsed)/float64(b.Events))
	}
	result = QueryResult{Query: q, Ours: median(ours), Theirs: median(theirs)}
	if q.Bounded {
		for _, events := range []int{l.effort.Events, 10 * l.effort.Events} {
			result.Peaks = append(result.Peaks, Peak{events, run(shape.Rizzo, events, "-heap").Heap})
		}
	}
	return result, err
}
