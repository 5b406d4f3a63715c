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
	failure string
}

func (r *recorder) Fatalf(format string, args ...any) {
	r.failure = fmt.Sprintf(format, args...)
	runtime.Goexit()
}

func TestFailures(t *testing.T) {
	wrong := rizzotest.Config{Events: 30, Externs: map[string]any{"path.Base": strings.ToUpper}}
	for want, check := range map[string]func(testing.TB){
		"the engines differ":                func(t testing.TB) { wrong.Verify(t, program) },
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
