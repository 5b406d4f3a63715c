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

func TestServeFollowsTheSource(t *testing.T) {
	needBrowser(t)
	dir := t.TempDir()
	t.Setenv("RIZZO2GO_CACHE", t.TempDir())
	save := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	const program = "import Words\n\nextern exit : Int -> 1 = \"os.Exit\"\n\ncrash = Gui.simpleButton \"Crash\"\n\n" +
		"main = Gui.column [Gui.label (Words.greeting :: mkSig ((\\_ -> show (exit 3)) |> Gui.clicked crash)), Gui.button crash]\n"
	save("app.rizzo", program)
	save("Words.rizzo", "greeting = helo\n\nhello = \"Hello\"\n")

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
	address, _ := bufio.NewReader(printed).ReadString('\n')
	address = strings.TrimSpace(address)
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
