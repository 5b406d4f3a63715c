package codegen_test

import (
	"strings"
	"testing"

	"rizzo2go/internal/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/typecheck"
)

func TestAFileNameStaysInItsLineDirective(t *testing.T) {
	result := driver.Load("a.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte("main = 1"), nil }})
	program, err := driver.Compile(result.Program, optimize.All)
	if err != nil {
		t.Fatal(err)
	}
	source, err := codegen.Binary(program, codegen.Options{
		Package: "p", SourcePath: func(string) string { return "a:1\nvar b\r\xff\ufeffé.rizzo" },
	})
	if want := "//line a:1_var b___é.rizzo:1\n"; err != nil || !strings.Contains(string(source), want) {
		t.Errorf("error %v, and no %q in:\n%s", err, want, source)
	}
}
