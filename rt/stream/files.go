package stream

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/stamp"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// prepare checks all that can be known of a call without reading its files.
func (s *sequencer) prepare(in io.Reader, stdin []os.FileInfo) error {
	if err := s.describeInputs(); err != nil {
		return err
	}
	_, err := jsonl.NewPrinter(s.engines.First, s.Options, s.keyed, s.stamped)
	if err = cmp.Or(s.Check(), err, s.checkColumns()); err == nil {
		err = s.findFiles(in, stdin)
	}
	if err != nil {
		return emit.Misuse{Cause: err}
	}
	return nil
}

// checkColumns catches a misspelt field, which would otherwise leave a Maybe empty without a word.
func (s *sequencer) checkColumns() error {
	fields := append(strings.Split(s.reading.Time, "+"), s.reading.Key)
	for _, input := range s.reading.Inputs {
		if input.Shape.Kind != wire.RecordShape {
			fields = append(fields, input.Name, "value")
		}
		fields = appendFields(fields, "", input.Shape)
	}
	fields = slices.Compact(slices.DeleteFunc(slices.Sorted(slices.Values(fields)), func(name string) bool { return name == "" }))
	for _, field := range slices.Sorted(maps.Keys(s.reading.Columns)) {
		if !slices.Contains(fields, field) {
			return fmt.Errorf("--column: the field comes before the =, and there is no field %q; there are: %s", field, strings.Join(fields, ", "))
		}
	}
	return nil
}

func appendFields(fields []string, prefix string, shape *wire.Shape) []string {
	for i, part := range shape.Parts {
		if shape.Kind == wire.RecordShape {
			fields = appendFields(append(fields, prefix+shape.Names[i]), prefix+shape.Names[i]+".", part)
		} else {
			fields = appendFields(fields, prefix, part)
		}
	}
	return fields
}

func (s *sequencer) findFiles(in io.Reader, stdin []os.FileInfo) error {
	times, err := stamp.New(s.timeFormat, s.zone, s.year, time.Now())
	if err != nil {
		return err
	}
	files := s.Files
	if len(files) == 0 {
		files = []string{"-"}
	}
	for i, arg := range files {
		src := newSource(i, s.reading)
		if src.cfg.Input, src.cfg.Name, err = s.splitArgument(arg); err != nil {
			return err
		}
		infos := stdin
		if src.cfg.Name == "-" {
			if in == nil {
				return errors.New("standard input can be read only once")
			}
			src.cfg.Name, src.stream, in = "stdin", in, nil
		} else if infos, err = s.locate(src); err != nil {
			return err
		}
		if src.cfg.Live = !slices.ContainsFunc(infos, isRegular); !src.cfg.Live {
			s.totalBytes += infos[0].Size()
		}
		if src.cfg.Times = times; i > 0 {
			src.cfg.Times.Near = s.sources[0].firstTime
		}
		if s.Lines && len(s.Files) == 0 && s.streams && src.cfg.Format == record.Unknown && !s.Virtual {
			src.cfg.Format = record.Text
		}
		s.sources, s.inputFiles = append(s.sources, src), append(s.inputFiles, infos...)
	}
	// A pattern is for the logs among files of several forms.
	if slices.ContainsFunc(s.sources, func(src *source) bool { return record.FormatOf(src.cfg.Name) == record.Unknown }) {
		for _, src := range s.sources {
			if record.FormatOf(src.cfg.Name) != record.Unknown && src.cfg.Format == record.Unknown {
				src.cfg.Pattern = nil
			}
		}
	}
	return nil
}

// splitArgument reads [INPUT=]FILE. A file's own name may hold an equals sign.
func (s *sequencer) splitArgument(arg string) (input int, path string, err error) {
	name, path, ok := strings.Cut(arg, "=")
	var names []string
	for _, input := range s.reading.Inputs {
		names = append(names, input.Name)
	}
	if i := slices.Index(names, name); ok && i >= 0 {
		return i, path, nil
	}
	if _, err := os.Stat(s.resolve(arg)); err != nil && ok && !strings.ContainsAny(name, `./\`) {
		return 0, "", fmt.Errorf("there is no input %q; the inputs are: %s", name, strings.Join(names, ", "))
	}
	return -1, arg, nil
}

func (s *sequencer) resolve(path string) string {
	if s.Dir == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(s.Dir, path)
}

func (s *sequencer) locate(src *source) ([]os.FileInfo, error) {
	src.path = s.resolve(src.cfg.Name)
	switch info, err := os.Stat(src.path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no file %s", src.path)
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder; name the files in it, as in %s", src.path, filepath.Join(src.path, "*.csv"))
	case strings.HasSuffix(src.path, ".rizzo"):
		return nil, fmt.Errorf("%s is a program, not data; a run has one program, which may import others", src.path)
	default:
		return []os.FileInfo{info}, nil
	}
}
