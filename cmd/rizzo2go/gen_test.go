package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// TestGuideQuotesTestedCode requires each Go block of docs/go.md to stand in code that another test runs.
func TestGuideQuotesTestedCode(t *testing.T) {
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	var tested string
	for _, path := range []string{"testdata/host/example_test.go", "testdata/host/total/generate.go", "../../codegen/testdata/state/example_test.go"} {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		tested += words(string(text))
	}
	guide, err := os.ReadFile("../../docs/go.md")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(string(guide), -1)
	if len(blocks) == 0 {
		t.Fatal("the guide has no Go code:", err)
	}
	for _, block := range blocks {
		if !strings.Contains(tested, words(block[1])) {
			t.Errorf("no example has this code:\n%s", block[1])
		}
	}
}
