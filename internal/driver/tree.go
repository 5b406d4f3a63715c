package driver

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// A tree holds files by their paths, which have forward slashes.
type tree map[string][]byte

func (t tree) addRuntime(source []byte, importPath string) {
	for name, text := range RuntimeFiles(source, importPath) {
		t["rt/"+name] = text
	}
}

// at gives the files by absolute path, for an overlay on a folder.
func (t tree) at(dir string) map[string][]byte {
	files := map[string][]byte{}
	for name, text := range t {
		files[filepath.Join(dir, name)] = text
	}
	return files
}

// inHost is at for a folder of the user's module, which may ask for an older language than ours.
func (t tree) inHost(dir string) map[string][]byte {
	files := t.at(dir)
	for path, text := range files {
		if filepath.Ext(path) == ".go" {
			files[path] = WithLanguageVersion(text)
		}
	}
	return files
}

func (t tree) names() []string { return slices.Sorted(maps.Keys(t)) }

func (t tree) write(dir string) error {
	for name, text := range t {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, text, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// ownModule is a go.mod under which the runtime has its usual import path.
const ownModule = "module rizzo2go\n\ngo " + oldestGo + "\n"

func (t tree) writeModule(dir string) error {
	t["go.mod"] = []byte(ownModule)
	return t.write(dir)
}

// writeOverlay stores files in scratch, and gives the flag that shows them to the go command at their absolute paths.
func writeOverlay(scratch string, shown map[string][]byte) (flag string, err error) {
	stored, replace := tree{}, map[string]string{}
	for path, text := range shown {
		name := strconv.Itoa(len(stored)) + "-" + filepath.Base(path)
		stored[name], replace[path] = text, filepath.Join(scratch, name)
	}
	if stored["overlay.json"], err = json.Marshal(map[string]any{"Replace": replace}); err != nil {
		return "", err
	}
	return "-overlay=" + filepath.Join(scratch, "overlay.json"), stored.write(scratch)
}
