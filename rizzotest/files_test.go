package rizzotest_test

import (
	"path"
	"testing"

	"rizzo2go/rizzotest"
)

func TestFiles(t *testing.T) {
	rizzotest.Config{
		Runs:    5,
		Externs: map[string]any{"path.Base": path.Base},
	}.Verify(t, "testdata/files.rizzo")
}
