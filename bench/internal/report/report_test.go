package report

import (
	"os"
	"strings"
	"testing"

	"rizzo2go/bench/internal/measure"
	"rizzo2go/bench/internal/shape"
)

// runAt gives made-up figures in which everything of ours is at its target, and then costs factor times as much.
func runAt(factor float64) *Run {
	result := func(name string, ours, theirs float64) measure.Result {
		return measure.Result{
			Shape: shape.Shape{Name: name}, Allocs: max(0, factor-1),
			Nanos: map[shape.Side]float64{shape.Rizzo: ours, shape.Alien: theirs, shape.Hand: theirs},
		}
	}
	r := &Run{
		Shapes: []measure.Result{
			result("chain", factor, 4), result("fan", factor, 4), result("diamond", factor, 4),
			result("sparse", factor, 3), result("sparse-1k", 1, 1), result("sparse-100k", 1.2*factor, 1),
			result("churn", factor, 1), result("churn-idle", 3*factor*factor, 1), result("pipeline", 3*factor, 1),
		},
		SignalBytes: 160 * factor,
		Peaks:       []measure.Peak{{Bytes: 1000}, {Bytes: int64(1300 * factor)}},
		JSONLines:   &measure.JSONLines{Lines: 1, Ours: 1000, Hand: 3010},
		CompileTime: &measure.CompileTime{Gen: 1000, Build: 1001, GoLines: 14_100, GoBytes: 389_000},
	}
	if factor > 1 {
		r.JSONLines.Hand, r.CompileTime.Build = 2990, 999
		r.CompileTime.GoLines, r.CompileTime.GoBytes = 14_200, 390_000
	}
	return r
}

func TestEachTargetCanBeMetAndMissed(t *testing.T) {
	for factor, want := range map[float64]string{0.99: "met", 1.01: "**missed**"} {
		rows := runAt(factor).targets().rows
		if len(rows) != 17 {
			t.Errorf("got %d rows, want 17", len(rows))
		}
		for _, row := range rows {
			if row[3] != want {
				t.Errorf("at %g of the target, got %q", factor, row)
			}
		}
	}
}

func TestWhatWasNotMeasuredIsLeftOut(t *testing.T) {
	if got := new(Run).Markdown(); strings.Contains(got, "|") {
		t.Errorf("got\n%s", got)
	}
}

func TestABusyMachineIsMentioned(t *testing.T) {
	for spread, want := range map[float64]bool{0.05: false, 0.5: true} {
		r := &Run{Shapes: []measure.Result{{Spread: spread}}}
		if got := strings.Contains(r.Markdown(), "busy"); got != want {
			t.Errorf("with a spread of %g, got %t", spread, got)
		}
	}
}

func TestDuration(t *testing.T) {
	for nanos, want := range map[float64]string{0.00012: "0.00012 ns", 12.34: "12.3 ns", 999.7: "1 µs", 2.5e6: "2.5 ms", 1.2e12: "1,200 s"} {
		if got := duration(nanos); got != want {
			t.Errorf("duration(%g) = %q, want %q", nanos, got, want)
		}
	}
}

func TestSplice(t *testing.T) {
	got, err := Splice("a\n"+beginMark+"old\n"+endMark+"b\n", "new\n")
	if want := "a\n" + beginMark + "\nnew\n\n" + endMark + "b\n"; got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := Splice(endMark+beginMark, ""); err == nil {
		t.Error("a page with its marks out of order was accepted")
	}
	page, err := os.ReadFile("../../../docs/performance.md")
	if err == nil {
		_, err = Splice(string(page), "")
	}
	if err != nil {
		t.Error(err)
	}
}
