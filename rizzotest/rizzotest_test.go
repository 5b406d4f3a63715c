package rizzotest_test

import (
	"fmt"
	"path"
	"runtime"
	"strings"
	"testing"

	"rizzo2go/rizzotest"
)

const program = "testdata/files.rizzo"

func withBase(f func(string) string) rizzotest.Config {
	return rizzotest.Config{Runs: 2, Events: 30, Externs: map[string]any{"path.Base": f}}
}

func TestAgreement(t *testing.T) { withBase(path.Base).Verify(t, program) }

// A recorder notes a failure instead of failing the test.
type recorder struct {
	testing.TB
	failure string
}

func (r *recorder) Fatalf(format string, args ...any) {
	r.failure = fmt.Sprintf(format, args...)
	runtime.Goexit()
}

func TestFailures(t *testing.T) {
	for want, check := range map[string]func(testing.TB){
		"the engines differ":                func(t testing.TB) { withBase(strings.ToUpper).Verify(t, program) },
		"the interpreter cannot run `base`": func(t testing.TB) { rizzotest.Verify(t, program) },
		"missing.rizzo":                     func(t testing.TB) { rizzotest.Verify(t, "missing.rizzo") },
	} {
		r, done := &recorder{TB: t}, make(chan struct{})
		go func() {
			defer close(done)
			check(r)
		}()
		if <-done; !strings.Contains(r.failure, want) {
			t.Errorf("got %q, want %q", r.failure, want)
		}
	}
}
