package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestWhatGoTestReports(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const test = "func TestIt(t *testing.T) "
	for _, c := range []struct {
		source, want string
		ok           bool
	}{
		{test + `{ t.Log("noise"); t.Run("a", func(t *testing.T) { t.Skip("no tool") }) }`, `\Askipped 1: no tool\n1 passed, 0 failed, 1 skipped`, true},
		{test + `{ t.Error("one\ntwo") }`, `one\n +two\n.*FAIL: TestIt.*\n0 passed, 1 failed, 0 skipped`, false},
		{test + `{ go panic("boom"); select {} }`, `panic: boom.*\n0 passed, 1 failed, 0 skipped`, false},
		{test + `{ for {} }`, `test timed out.*\n0 passed, 1 failed, 0 skipped`, false},
		{test + `{ absent() }`, `undefined: absent.*\n0 passed, 1 failed, 0 skipped`, false},
		{test + "{}\nfunc TestMain(m *testing.M) { m.Run(); panic(\"late\") }", `panic: late.*\n1 passed, 1 failed, 0 skipped`, false},
		{"var _ testing.T", `\A0 passed, 0 failed, 0 skipped`, false},
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			file := filepath.Join(t.TempDir(), "a_test.go")
			if err := os.WriteFile(file, []byte("package a\nimport \"testing\"\n"+c.source), 0o666); err != nil {
				t.Fatal(err)
			}
			timeout := "-timeout=10m"
			if strings.Contains(c.want, "timed out") {
				timeout = "-timeout=100ms"
			}
			events, _ := exec.Command("go", "test", "-json", "-vet=off", timeout, file).Output() // its status is not needed
			var out strings.Builder
			ok := summarize(strings.NewReader(string(events)), &out, false)
			got := regexp.MustCompile(`(?m)^ok .*\n`).ReplaceAllString(out.String(), "") // which a slow machine adds
			if ok != c.ok || !regexp.MustCompile(`(?s)`+c.want+`\n\z`).MatchString(got) {
				t.Errorf("%s gave %v and\n%s", c.source, ok, got)
			}
		})
	}
}

func TestARunThatBreaksOffFails(t *testing.T) {
	const passed = `{"Action":"pass","Package":"a","Test":"TestIt"}` + "\n"
	for _, events := range []string{passed, passed + `{"Action":"pass","Package":"a"}` + "\n" + `{"Action":"fail"}`} {
		var out strings.Builder
		if summarize(strings.NewReader(events), &out, false) || !strings.HasSuffix(out.String(), "1 passed, 1 failed, 0 skipped\n") {
			t.Errorf("%s\ngave\n%s", events, &out)
		}
	}
}
