package measure

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
)

func alienDir(root string) string { return filepath.Join(root, "bench", "alien") }

// AlienVersion gives the versions of alien-signals and Node.js, or says why that side cannot run.
func AlienVersion(root string) (string, error) {
	node, err := output(exec.Command("node", "--version"))
	if err != nil {
		return "", errors.New("alien-signals needs Node.js, and node does not run")
	}
	var pinned, installed struct {
		Version      string
		Dependencies map[string]string
	}
	if err := readJSON(filepath.Join(alienDir(root), "package.json"), &pinned); err != nil {
		return "", err
	}
	want := pinned.Dependencies["alien-signals"]
	err = readJSON(filepath.Join(alienDir(root), "node_modules", "alien-signals", "package.json"), &installed)
	if err != nil || installed.Version != want {
		return "", fmt.Errorf("alien-signals %s is not installed; run 'npm ci' in bench/alien", want)
	}
	return fmt.Sprintf("alien-signals %s on Node.js %s", want, node), nil
}

// InstallAlien installs the pinned alien-signals, unless it is there.
func InstallAlien(root string) error {
	if _, err := AlienVersion(root); err == nil {
		return nil
	}
	if _, err := output(commandIn(alienDir(root), "npm", "ci", "--no-audit", "--no-fund")); err != nil {
		return fmt.Errorf("cannot install alien-signals, which needs Node.js and npm: %w", err)
	}
	return nil
}

func readJSON(path string, v any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, v)
}

var cpuModel = regexp.MustCompile(`(?m)^model name\s*: (.*)$`)

// Machine describes the hardware and the versions of the tools and the peers.
func Machine(root string) (string, error) {
	alien, err := AlienVersion(root)
	if err != nil {
		return "", err
	}
	ro, err := output(commandIn(filepath.Join(root, "bench"), "go", "list", "-m", "-f", "{{.Version}}", "github.com/samber/ro"))
	if err != nil {
		return "", err
	}
	// Each way of naming the processor works on one system only.
	cpu, _ := output(exec.Command("sysctl", "-n", "machdep.cpu.brand_string"))
	info, _ := os.ReadFile("/proc/cpuinfo")
	if found := cpuModel.FindSubmatch(info); found != nil {
		cpu = string(found[1])
	}
	return fmt.Sprintf("%s, %d cores, %s/%s; %s; %s; samber/ro %s",
		cmp.Or(cpu, "Unknown processor"), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version(), alien, ro), nil
}
