package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestGuideQuotesTestedCode requires each Go block of docs/go.md to stand in the host module that the gen scripts run.
func TestGuideQuotesTestedCode(t *testing.T) {
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	var tested string
	for _, path := range []string{"example_test.go", "total/generate.go"} {
		text, err := os.ReadFile(filepath.Join("testdata/host", path))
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
			t.Errorf("testdata/host does not have this code:\n%s", block[1])
		}
	}
}
