package browsertest

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

var (
	screenshots = flag.String("screenshots", "", "save pictures of the examples in this `folder`")

	browser       context.Context // nil if there is none
	hostAddr      string          // where testdata/host.go listens
	counterBinary string          // what "build --web" makes of the counter example
	examples      []string
)

func TestMain(m *testing.M) {
	flag.Parse()
	if err := runTests(m); err != nil {
		log.Fatal(err)
	}
}

func runTests(m *testing.M) error {
	path := findBrowser()
	if path == "" || testing.Short() {
		m.Run()
		return nil
	}
	dir, err := os.MkdirTemp("", "browsertest-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	stopHost, err := startHost(dir)
	if err != nil {
		return err
	}
	defer stopHost()

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("host-resolver-rules", "MAP *.test 127.0.0.1"), chromedp.Flag("no-proxy-server", true), chromedp.IgnoreCertErrors)
	allocator, free := chromedp.NewExecAllocator(context.Background(), options...)
	defer free()
	var quit context.CancelFunc
	browser, quit = chromedp.NewContext(allocator)
	defer quit()
	if err := chromedp.Do(browser); err != nil {
		return err
	}
	m.Run()
	return nil
}

func findBrowser() string {
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

func needBrowser(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it needs a browser")
	}
	if browser == nil {
		missing(t, "there is no browser: install Chromium, or set CHROMIUM to its path")
	}
}

// missing skips a test for want of a tool, except in CI.
func missing(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(what)
	}
	t.Skip(what)
}

// startHost builds every program into one server, with one call of the go command.
func startHost(dir string) (stop func(), err error) {
	batch := driver.NewBatch(filepath.Join(dir, "module"))
	if err := errors.Join(addPrograms(batch), addGuide(batch, dir)); err != nil {
		return nil, err
	}
	build, err := batch.Go(context.Background(), "build", "-o", dir, "./batch/...")
	if err != nil {
		return nil, err
	}
	if output, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w\n%s", err, output)
	}
	counterBinary = filepath.Join(dir, "standalone")
	host := exec.Command(filepath.Join(dir, "host"))
	host.Stderr = os.Stderr
	input, inputErr := host.StdinPipe()
	output, outputErr := host.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, host.Start()); err != nil {
		return nil, err
	}
	line, err := bufio.NewReader(output).ReadString('\n')
	hostAddr = strings.TrimSpace(line)
	return func() {
		input.Close()
		_ = host.Wait() // it reports its own failures
	}, err
}

func addPrograms(batch *driver.Batch) error {
	paths, err := filepath.Glob("../examples/gui/*.rizzo")
	var imports, mounts string
	for _, path := range append(paths, "testdata/gallery.rizzo") {
		name := strings.TrimSuffix(filepath.Base(path), ".rizzo")
		if slices.Contains(paths, path) {
			examples = append(examples, name)
		}
		imports += fmt.Sprintf("\t%q\n", "rizzo2go/batch/"+name)
		mounts += fmt.Sprintf("\tmux.Handle(\"/%s/\", %[1]s.NewHandler(%[1]s.HandlerConfig{}))\n", name)
		err = errors.Join(err, addProgram(batch, path))
	}
	batch.AddFile("batch/host/examples.go", fmt.Appendf(nil,
		"package main\n\nimport (\n\t\"net/http\"\n%s)\n\nfunc mountExamples(mux *http.ServeMux) {\n%s}\n", imports, mounts))
	host, readErr := os.ReadFile("testdata/host.go")
	batch.AddFile("batch/host/main.go", host)
	return errors.Join(err, readErr, addProgram(batch, "testdata/rows.rizzo"), addProgram(batch, "testdata/text.rizzo"),
		addPackage(batch, "../examples/gui/counter.rizzo", "standalone", codegen.WebMain, "main"))
}

func addProgram(batch *driver.Batch, path string) error {
	name := strings.TrimSuffix(filepath.Base(path), ".rizzo")
	return addPackage(batch, path, name, codegen.API, name)
}

func addPackage(batch *driver.Batch, path, folder string, generate func(*core.Program, codegen.Options) ([]byte, error), name string) error {
	result := driver.Load(path, typecheck.Config{Total: true})
	if len(result.Diagnostics) > 0 {
		return errors.New(diag.Text(result.Diagnostics))
	}
	program, err := driver.Compile(result.Program, optimize.All)
	if err != nil {
		return err
	}
	source, err := generate(program, codegen.Options{Package: name})
	batch.AddFile("batch/"+folder+"/program.go", source)
	return err
}

// guideService finds the guide's program with an input, and the Go code that follows it.
var guideService = regexp.MustCompile("(?s)```rizzo\n(-- monitor.rizzo.*?)```.*?```go\n(.*?)```")

// addGuide has the Go code in the guide compiled.
func addGuide(batch *driver.Batch, dir string) error {
	guide, err := os.ReadFile("../docs/gui.md")
	blocks := guideService.FindSubmatch(guide)
	if blocks == nil {
		return errors.Join(err, errors.New("docs/gui.md has no monitor.rizzo with Go code after it"))
	}
	batch.AddFile("batch/monitor/guide.go", blocks[2])
	path := filepath.Join(dir, "monitor.rizzo")
	return errors.Join(os.WriteFile(path, blocks[1], 0o666), addProgram(batch, path))
}
