package main

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rizzo2go/rt/stream"
)

// TestFlagsOfBuiltPrograms keeps three lists the same: what run takes, and what a built program takes and describes.
func TestFlagsOfBuiltPrograms(t *testing.T) {
	usage, err := os.ReadFile("../../rt/stream/usage.txt")
	if err != nil {
		t.Fatal(err)
	}
	var described, ours []string
	for _, match := range regexp.MustCompile(`(?m)^  --([a-z-]+)`).FindAllStringSubmatch(string(usage), -1) {
		described = append(described, strings.ReplaceAll(match[1], "-", ""))
		if _, err := stream.Parse([]string{"--" + match[1]}); err != nil && strings.Contains(err.Error(), "not defined") {
			t.Error(err)
		}
	}
	for _, flags := range []any{dataFlags{}, printFlags{}, hostFlags{}} {
		for field := range reflect.TypeOf(flags).Fields() {
			ours = append(ours, strings.ToLower(field.Name))
		}
	}
	slices.Sort(described)
	if slices.Sort(ours); !slices.Equal(ours, described) {
		t.Errorf("run has\n%v\nand a built program describes\n%v", ours, described)
	}
}
