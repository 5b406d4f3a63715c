package lsp

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func request(id int, method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":%q,"params":%s}`, id, method, params))
}

// answers gives what the server writes for some input.
func answers(t *testing.T, input string) []string {
	t.Helper()
	var out bytes.Buffer
	if err := Serve(t.Context(), strings.NewReader(input), &out); err != nil {
		t.Errorf("after %q: %v", input, err)
	}
	return regexp.MustCompile(`Content-Length: \d+\r\n\r\n`).Split(out.String(), -1)[1:]
}

func TestBadInputIsAnsweredAndTheServerGoesOn(t *testing.T) {
	const file = `"textDocument":{"uri":"untitled:a"}`
	for _, c := range []struct{ input, want string }{ // each answer's id and code
		{frame("not JSON"), "null -32700"},
		{frame(`{"jsonrpc":"2.0","id":2,"method":"shutdown","params":{,}}`), "null -32700"},
		{frame(""), "null -32700"},
		{frame("\xff\x00\n\n"), "null -32700"},
		{frame("{") + frame("}"), "null -32700 null -32700"},
		{"Content-Length: 3\r\n\r\n{\"a\":\n1}", "null -32700"},
		{"Content-Length: 9\r\n\r\n{}", "null -32700"},
		{"Content-Length: many\r\n\r\n{}", "null -32700"},
		{"Content-Length: -2\r\n\r\n{}", "null -32700"},
		{"Content-Length: 99999999999999999999999\r\n\r\n{}", "null -32700"},
		{"Content-Type: text/plain\r\n\r\n{}", "null -32700"},
		{"{\"no\":\"header\"}\n", "null -32700"},
		{"\r\n", ""},
		{"content-length:2\nContent-Type: any\n\n{}", "null -32600"},
		{frame("7"), "null -32600"},
		{frame("null"), "null -32600"},
		{frame("[]"), "null -32600"},
		{frame(`{"id":2,"method":"shutdown"}`), "2 -32600"},
		{frame(`{"jsonrpc":"2.0","id":"x","method":7}`), `"x" -32600`},
		{frame(`{"jsonrpc":"2.0","id":{},"method":"shutdown"}`), "null -32600"},
		{frame(`{"jsonrpc":"2.0","id":77,"result":null}`), ""},
		{request(2, "initialize", "{}"), "2 -32600"},
		{frame(`{"jsonrpc":"2.0","id":2,"method":"unknown"}`), "2 -32601"},
		{request(2, "textDocument/codeLens", "7"), "2 -32601"},
		{request(2, "textDocument/hover", "null"), "2 -32602"},
		{request(2, "textDocument/hover", "[]"), "2 -32602"},
		{request(2, "textDocument/hover", "{"+file+"}"), "2 -32602"},
		{request(2, "textDocument/hover", "{"+file+`,"position":{"line":"one","character":0}}`), "2 -32602"},
		{request(2, "textDocument/hover", "{"+file+`,"position":{"line":-1,"character":0}}`), "2 -32602"},
		{request(2, "textDocument/rename", "{"+file+`,"position":{"line":0,"character":0}}`), "2 -32602"},
		{request(2, "textDocument/documentSymbol", `{"textDocument":{"uri":7}}`), "2 -32602"},
		{frame(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{}}`), "window/logMessage"},
		{frame(`{"jsonrpc":"2.0","method":"$/unknown"}`), ""},
	} {
		var got []string
		for _, text := range answers(t, request(1, "initialize", "{}")+c.input+request(3, "shutdown", "null")) {
			var answer struct {
				ID     json.RawMessage
				Method string
				Error  struct{ Code json.Number }
			}
			if err := json.Unmarshal([]byte(text), &answer); err != nil {
				t.Fatal(err)
			}
			got = append(got, strings.Fields(fmt.Sprintf("%s %s %s", answer.ID, answer.Method, answer.Error.Code))...)
		}
		if got, want := strings.Join(got, " "), strings.Join(strings.Fields("1 "+c.want+" 3"), " "); got != want {
			t.Errorf("%q got %s, want %s", c.input, got, want)
		}
	}
}

func TestAnEditorGetsWhatItDeclared(t *testing.T) {
	const (
		program = "data Coin = heads | tails\n\n-- Always `heads`.\ntoss = heads\n"
		place   = `{"textDocument":{"uri":"untitled:a"},"position":{"line":3,"character":2}}`
	)
	open := frame(fmt.Sprintf(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:a","text":%q}}}`, program))
	for _, c := range []struct{ declared, method, has, lacks string }{
		{``, "hover", `"kind":"plaintext","value":"toss : Coin\\n\\nAlways heads\."`, "`"},
		{`"hover":{"contentFormat":["plaintext","markdown"]}`, "hover", "plaintext", "`"},
		{`"hover":{"contentFormat":["html","markdown","plaintext"]}`, "hover", "markdown.*```rizzo.*`heads`", "plaintext"},
		{`"hover":{"contentFormat":["markdown"]}`, "completion", `"documentation":"Always heads\."`, "markdown|```"},
		{`"completion":{"completionItem":{"documentationFormat":["markdown"]}}`, "completion", "markdown.*`heads`", "plaintext"},
		{``, "completion", `"label":"heads","kind":4,`, `"kind":(19|2\d)`},
		{`"completion":{"completionItemKind":{"valueSet":[1,20]}}`, "completion", `"label":"heads","kind":20,`, `"kind":([3-9]|1\d)`},
		{``, "documentSymbol", `"name":"tails","kind":9,"containerName":"Coin","location":`, "children|selectionRange"},
		{`"documentSymbol":{"hierarchicalDocumentSymbolSupport":true}`, "documentSymbol", `"children":.*"kind":9,`, "location"},
		{`"documentSymbol":{"symbolKind":{"valueSet":[10,13,22]}}`, "documentSymbol", `"name":"tails","kind":22,`, "children"},
		{``, "hover", `"renameProvider":true`, "prepareProvider"},
		{`"rename":{"prepareSupport":true}`, "hover", `"prepareProvider":true`, `"renameProvider":true`},
	} {
		start := request(1, "initialize", `{"capabilities":{"textDocument":{`+c.declared+`}}}`)
		got := strings.Join(answers(t, start+open+request(2, "textDocument/"+c.method, place)), "")
		if !regexp.MustCompile(c.has).MatchString(got) || regexp.MustCompile(c.lacks).MatchString(got) {
			t.Errorf("with {%s}, %s should have %s and lack %s:\n%.1500s", c.declared, c.method, c.has, c.lacks, got)
		}
	}
}

func TestDiagnosticsHaveAVersionOnlyIfDeclared(t *testing.T) {
	for _, declared := range []bool{false, true} {
		e := startEditor(t)
		e.check(e.call("initialize", object{"capabilities": object{"textDocument": object{"publishDiagnostics": object{"versionSupport": declared}}}}, nil))
		e.set("untitled:a", "")
		e.settle()
		e.mu.Lock()
		if e.versioned != declared {
			t.Errorf("declared: %v, sent: %v", declared, e.versioned)
		}
		e.mu.Unlock()
	}
}
