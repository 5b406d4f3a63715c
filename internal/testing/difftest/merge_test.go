package difftest

import (
	"go/scanner"
	"go/token"
	"strings"
)

// rename gives a program's source as a file of a package that it shares with others. All that it declares at the top
// level is Program or starts with rz, and each such name gets the prefix.
func rename(source []byte, pkg, prefix string) string {
	var out strings.Builder
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(source))
	s.Init(file, source, nil, 0)
	copied := 0
	for before := token.ILLEGAL; before != token.EOF; {
		pos, kind, text := s.Scan()
		name := ""
		switch {
		case before == token.PACKAGE:
			name = pkg
		case kind == token.IDENT && (strings.HasPrefix(text, "rz") || before == token.FUNC && text == "Program"):
			name = prefix + text
		}
		if name != "" {
			out.Write(source[copied:file.Offset(pos)])
			out.WriteString(name)
			copied = file.Offset(pos) + len(text)
		}
		before = kind
	}
	out.Write(source[copied:])
	return out.String()
}
