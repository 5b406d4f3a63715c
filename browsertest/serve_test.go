package browsertest

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rizzo2go/internal/tool/serve"
)

// serving serves app.rizzo from a folder that starts with the files. It gives the address, and the function that saves a file.
func serving(t *testing.T, files map[string]string) (address string, save func(name, text string)) {
	needBrowser(t)
	dir := t.TempDir()
	t.Setenv("RIZZO2GO_CACHE", t.TempDir())
	save = func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for name, text := range files {
		save(name, text)
	}
	ctx, stop := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	ended := make(chan error)
	go func() {
		ended <- serve.Run(ctx, serve.Config{File: filepath.Join(dir, "app.rizzo"), Addr: "127.0.0.1:0", Stdout: stdout, Stderr: io.Discard})
	}()
	t.Cleanup(func() {
		stop()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	address, _ = bufio.NewReader(printed).ReadString('\n')
	return strings.TrimSpace(address), save
}

func TestServeFollowsTheSource(t *testing.T) {
	const program = "import Words\n\nextern exit : Int -> 1 = \"os.Exit\"\n\ncrash = Gui.simpleButton \"Crash\"\n\n" +
		"main = Gui.column [Gui.label (Words.greeting :: mkSig ((\\_ -> show (exit 3)) |> Gui.clicked crash)), Gui.button crash]\n"
	address, save := serving(t, map[string]string{"app.rizzo": program, "Words.rizzo": "greeting = helo\n\nhello = \"Hello\"\n"})
	p := visit(t, address)
	noticeHas := func(text string) { p.await(texts("#notice")+`[0].includes("`+text+`")`, true) }
	noticeHas("Words.rizzo:1:12: error")
	p.audit()
	p.shoot("error")

	save("Words.rizzo", "greeting = \"Hello\"\n")
	p.await(texts(".label, #notice"), []string{"Hello", ""})

	request, _ := http.NewRequest(http.MethodGet, address, nil)
	request.Host = "other.example"
	response, err := http.DefaultClient.Do(request)
	p.check(err)
	if response.Body.Close(); response.StatusCode != http.StatusForbidden {
		t.Errorf("another host name got %s", response.Status)
	}

	p.click(named("Crash"))
	noticeHas("crashed")
	save("app.rizzo", program)
	p.await(texts(".label, #notice"), []string{"Hello", ""})

	save("app.rizzo", "main = Gui.simpleButton \"Go\"\n")
	noticeHas("hint: show it with `Gui.button`")
	save("app.rizzo", "import Gui\n\nmain = Gui.button (Gui.simpleButton \"Go\")\n")
	p.await(texts("button, .label, #notice"), []string{"Go", ""})

	save("Gui.rizzo", "replaced = missing\n")
	noticeHas("Gui.rizzo:1:12: error")
}

func TestServeKeepsState(t *testing.T) {
	const program = `import Gui (..)

more = simpleButton "More"
name = simpleTF ""
kept = Signal.count (onClick more)
reset = scanAwait (\n _ -> n + 1) 0 (onClick more)
carried = scanAwait (\n _ -> n + 1) (Maybe.withDefault 0 (State.before "carried")) (onClick more)

main = column [button more, captioned "Name" (textfield name), label (map show kept), label (map show reset), label (map show carried), label (textOf name)]
`
	address, save := serving(t, map[string]string{"app.rizzo": program})
	p := visit(t, address)
	shows := func(want ...string) { p.await(texts(".label"), want) }
	shows("0", "0", "0", "")
	p.click(named("More"))
	p.fill(`document.querySelector("input")`, "Ann")
	shows("1", "1", "1", "Ann")

	save("app.rizzo", program+"oops") // the state outlasts a build that fails
	p.await(texts("#notice")+`[0].includes("error")`, true)
	p.run(`window.said = ""; { const line = document.querySelector("#status"); ` +
		`new MutationObserver(() => { window.said += line.textContent }).observe(line, { childList: true }) }`)
	save("app.rizzo", strings.ReplaceAll(program, "n + 1", "n + 10"))
	shows("1", "0", "1", "Ann")
	p.await(`said.includes("Reset: reset, carried, main.")`, true)
	p.click(named("More"))
	shows("2", "10", "11", "Ann")

	save("app.rizzo", strings.ReplaceAll(program, `(\n _ -> n + 1) (Maybe.withDefault 0 `, `(\n _ -> n) (Maybe.withDefault true `))
	p.await(`said.includes("started afresh")`, true)
	p.await(texts(".label")+".slice(0, 2)", []string{"0", "0"})
}
