package keep

import (
	"fmt"

	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/state"
)

// Contents are what 'rizzo2go state' shows of a folder, which the Go API may have written too.
type Contents struct {
	Catalogue *state.Catalogue
	Host      string // what saved it, in words
	OfGoAPI   bool
	Keyed     bool
	Key, Time string // the values of those flags
	Size      int64
	Clock     int64
	Instances []Instance
	Held      int    // events that have been accepted, and have not run
	Waiting   int    // values of outputs that no subscriber of the Go API has dealt with
	Files     []File // the latest last
}

// An Instance is the state of one key.
type Instance = folder.Instance

// A File is a data file that has been read.
type File struct {
	Path string
	Read int64 // bytes of its text
}

// Inspect reads a folder, even while a run has it.
func Inspect(dir string) (*Contents, error) {
	c, err := folder.Read(folder.System, dir)
	if err != nil {
		return nil, err
	}
	shown := &Contents{Host: string(c.Host), Keyed: c.Keyed, Key: c.Key, Time: c.Time, Size: c.Size, Clock: c.Clock, Instances: c.Instances}
	if shown.Catalogue, err = state.ParseCatalogue(c.Catalogue); err == nil && c.Host == folder.CommandLine {
		err = shown.addInput(c)
	} else {
		shown.OfGoAPI, shown.Waiting = true, len(c.Events)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the state in %s: %w", dir, err)
	}
	return shown, nil
}

func (shown *Contents) addInput(c *folder.Contents) error {
	stored, err := new(position).readPosition(c)
	if err != nil {
		return err
	}
	shown.Held = len(stored.Held)
	for _, f := range stored.Files {
		shown.Files = append(shown.Files, File{f.Path, f.Offset})
	}
	return nil
}
