package codegen_test

import (
	"strings"
	"testing"

	"rizzo2go/codegen"
)

func TestAFileNameStaysInItsLineDirective(t *testing.T) {
	source := generate(t, "main = 1", codegen.Options{
		Package: "p", SourcePath: func(string) string { return "a:1\nvar b\r\xff\ufeffé.rizzo" },
	})
	if want := "//line a:1_var b___é.rizzo:1\n"; !strings.Contains(source, want) {
		t.Errorf("no %q in:\n%s", want, source)
	}
}
