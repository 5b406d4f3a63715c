package folder

import (
	"bytes"
	"hash/crc32"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// sample gives a file with a base and three commits, at clocks 0 to 3, and where each of the four ends.
func sample(t testing.TB) (data []byte, ends []int) {
	dir := t.TempDir()
	f, _, err := Open(System, dir)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	for clock := range int64(4) {
		var c Changes
		c.Put(Instance{Key: "key", Steps: clock, State: []byte("state")})
		c.PutEvent(Event{uint64(clock), []byte("event")})
		if c.RemoveEvent(uint64(clock - 1)); clock == 0 {
			err = f.Replace(Identity{Host: GoAPI, Catalogue: []byte("catalogue")}, Position{}, &c)
		} else {
			err = f.Commit(Position{clock, []byte("own")}, &c)
		}
		if ends = append(ends, int(f.end)); err != nil {
			t.Fatal(err)
		}
	}
	if data, err = os.ReadFile(f.path()); err != nil {
		t.Fatal(err)
	}
	return data, ends
}

func parse(data []byte) (*Contents, error) {
	l, err := readLog(data, 0)
	if err != nil {
		return nil, err
	}
	return l.contents()
}

func TestEveryFlippedBitIsAnError(t *testing.T) {
	data, _ := sample(t)
	for bit := range 8 * len(data) {
		damaged := slices.Clone(data)
		damaged[bit/8] ^= 1 << (bit % 8)
		if _, err := parse(damaged); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Fatalf("bit %d of byte %d: %v", bit%8, bit/8, err)
		}
	}
}

func TestOnlyTheLastCommitMayBeCut(t *testing.T) {
	data, ends := sample(t)
	for size := range len(data) {
		c, err := parse(data[:size])
		if size < ends[2] && err == nil || size >= ends[2] && (err != nil || c.Clock != 2 || !c.Cut) {
			t.Fatalf("%d bytes of %v give %+v, %v", size, ends, c, err)
		}
	}
	for _, tail := range [][]byte{{1}, make([]byte, 4096), data[ends[1]:ends[2]], bytes.Repeat([]byte{0xff}, 50)} {
		if c, err := parse(slices.Concat(data, tail)); err != nil || c.Clock != 3 || c.Cut {
			t.Errorf("a tail of %d bytes gives %+v, %v", len(tail), c, err)
		}
	}
}

func TestCommitAfterACut(t *testing.T) {
	data, _ := sample(t)
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "7.state"), data[:len(data)-3], 0o666); err != nil {
		t.Fatal(err)
	}
	f, _, err := Open(System, dir)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if err := f.Commit(Position{Clock: 9}); err != nil {
		t.Fatal(err)
	}
	if c, err := Read(System, dir); err != nil || c.Cut || c.Clock != 9 || c.Instances[0].Steps != 2 {
		t.Errorf("%+v, %v", c, err)
	}
}

func TestRefusalsChangeNothing(t *testing.T) {
	data, _ := sample(t)
	newer := slices.Clone(data)
	newer[len(magic)]++
	order.PutUint32(newer[headerSize-4:], crc32.Checksum(newer[:headerSize-4], castagnoli))
	for _, c := range []struct{ name, text, want string }{
		{"1.state", string(newer), "has format 2, and this program reads format 1"},
		{"1.state", string(data[:len(data)-1]) + "?", "does not match its checksum"},
		{"1.state", "", "is not a file of saved state"},
		{"notes.txt", "mine", "it holds notes.txt and no saved state"},
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, c.name)
		if err := os.WriteFile(path, []byte(c.text), 0o666); err != nil {
			t.Fatal(err)
		}
		for range 2 { // a refusal lets go of the lock
			if _, _, err := Open(System, dir); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %s", err, c.want)
			}
		}
		names, _ := System.List(dir)
		if text, _ := os.ReadFile(path); string(text) != c.text || c.name == "notes.txt" && len(names) > 1 {
			t.Errorf("%s: the folder has changed, and holds %v", c.want, names)
		}
	}
}

// FuzzRead also reads its input as the entries of a commit with a good checksum, which chance would never find.
func FuzzRead(f *testing.F) {
	data, ends := sample(f)
	f.Add(data)
	f.Add(data[:ends[2]+5])
	f.Add(data[headerSize+frameSize : ends[0]])
	f.Add(slices.Concat(data[:ends[0]], bytes.Repeat([]byte{0xff}, frameSize)))
	f.Add([]byte("\x01K\xff\xff\xff\xff\xff\xff\xff\xff\x7f"))
	f.Fuzz(func(t *testing.T, data []byte) {
		framed := slices.Concat(seal{}.header(), make([]byte, frameSize), data)
		frame(framed[headerSize:], 0)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for _, file := range [][]byte{data, framed} {
			if c, err := parse(file); (c == nil) == (err == nil) {
				t.Fatal(c, err)
			}
		}
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > uint64(1<<20+500*len(data)) {
			t.Errorf("%d bytes took %d of memory", len(data), after.TotalAlloc-before.TotalAlloc)
		}
	})
}
