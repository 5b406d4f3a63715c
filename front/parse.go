package front

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// Parse decodes and parses a source file. Diagnostics call it name. The tree is never nil, and the diagnostics are
// errors in source order.
func Parse(name string, src []byte) (*syntax.File, []diag.Diagnostic) {
	source, fault := decode(name, src)
	l := lex(source)
	tabs := setColumns(l.tokens, source.Text, 8)
	p := parseTokens(l)
	if tabs {
		setColumns(l.tokens, source.Text, 4)
		p = reconcileTabs(p, parseTokens(l))
	}
	if fault != nil {
		return p.file, []diag.Diagnostic{*fault}
	}
	errors := slices.Concat(l.errors, p.errors)
	diag.Sort(errors)
	if len(errors) > maxErrors {
		errors = errors[:maxErrors]
		last := &errors[maxErrors-1]
		last.Notes = append(last.Notes, fmt.Sprintf("More syntax errors follow; only the first %d are shown.", maxErrors))
	}
	return p.file, errors
}

// reconcileTabs compares the parses with tab stops every 8 and every 4 columns. If their blocks differ, the tab is the
// one error worth reporting, and the tree is the one that the author more likely meant.
func reconcileTabs(wide, narrow *parser) *parser {
	same := 0
	for same < min(len(wide.shape), len(narrow.shape)) && wide.shape[same] == narrow.shape[same] {
		same++
	}
	at := len(wide.tokens) - 1
	switch {
	case same < min(len(wide.shape), len(narrow.shape)):
		at = min(wide.shape[same].token, narrow.shape[same].token)
	case len(wide.shape) == len(narrow.shape) && len(wide.errors) == len(narrow.errors):
		return wide
	}
	p := wide
	if len(narrow.errors) < len(wide.errors) {
		p = narrow
	}
	source, offset := p.file.Source, p.tokens[at].start
	tab := strings.LastIndexByte(source.Text[:offset], '\t')
	if tab < 0 {
		tab = strings.IndexByte(source.Text, '\t')
	}
	p.errors = []diag.Diagnostic{{
		Span:    diag.Span{File: source, Start: tab, End: tab + 1},
		Message: "the meaning of this file depends on how wide this tab is",
		Notes:   []string{fmt.Sprintf("Line %d falls differently in its block with tab stops every 4 columns than with every 8.", source.LineOf(offset))},
		Hint:    "indent with spaces, or start each block on a line of its own and indent it with tabs alone",
	}}
	return p
}
