package rizzotest_test

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"rizzo2go/rizzotest"
)

const program = "testdata/files.rizzo"

func TestDocShowsTheExample(t *testing.T) {
	page, _ := os.ReadFile("../docs/testing.md")
	source, _ := os.ReadFile("files_test.go")
	if _, example, ok := strings.Cut(string(source), "\n"); !ok || !strings.Contains(string(page), example) {
		t.Error("docs/testing.md does not show files_test.go")
	}
}

// A recorder notes a failure instead of failing the test.
type recorder struct {
	testing.TB
	failure, log string
}

func (r *recorder) Fatalf(format string, args ...any) {
	r.failure = fmt.Sprintf(format, args...)
	runtime.Goexit()
}

func (r *recorder) Errorf(format string, args ...any) { r.failure += fmt.Sprintf(format, args...) }

func (r *recorder) Logf(format string, args ...any) { r.log += fmt.Sprintf(format, args...) }

func record(t *testing.T, check func(testing.TB)) *recorder {
	r, done := &recorder{TB: t}, make(chan struct{})
	go func() {
		defer close(done)
		check(r)
	}()
	<-done
	return r
}

func TestFailures(t *testing.T) {
	wrong := rizzotest.Config{Events: 30, Externs: map[string]any{"path.Base": strings.ToUpper}}
	for want, check := range map[string]func(testing.TB){
		"the engines differ":                func(t testing.TB) { wrong.Verify(t, program) },
		"the interpreter cannot run `base`": func(t testing.TB) { rizzotest.Verify(t, program) },
		"missing.rizzo":                     func(t testing.TB) { rizzotest.Verify(t, "missing.rizzo") },
	} {
		if r := record(t, check); !strings.Contains(r.failure, want) {
			t.Errorf("got %q, want %q", r.failure, want)
		}
	}
}

func TestProperties(t *testing.T) {
	const claims = "testdata/claims.rizzo"
	only := func(name string) rizzotest.Config { return rizzotest.Config{Properties: []string{name}} }
	given := rizzotest.Config{Properties: []string{"capped"}, Values: map[string]string{"amounts": "[1, 4]"}}
	for want, check := range map[string]func(testing.TB){
		`{"chan":"amounts","value":7}`:   func(t testing.TB) { only("small").Check(t, claims) },
		"its trigger was never met":      func(t testing.TB) { only("idle").Check(t, claims) },
		"has more values than were":      func(t testing.TB) { only("capped").Prove(t, claims) },
		"has no property named other":    func(t testing.TB) { only("other").Check(t, claims) },
		"no top-level value of the type": func(t testing.TB) { rizzotest.Check(t, program) },
		"": func(t testing.TB) {
			only("capped").Check(t, claims)
			given.Prove(t, claims)
		},
	} {
		if got := record(t, check).failure; !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if log := record(t, func(t testing.TB) { only("capped").Check(t, claims) }).log; !strings.Contains(log, "warning") {
		t.Errorf("the log has no warning: %s", log)
	}
}
