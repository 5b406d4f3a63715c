package saving

import "time"

// Stored is what the runs before this one have left. It is empty for a new folder.
type Stored struct {
	Progress
	Instances []Instance
	Held      []Held
	Files     []File // in order of number
	// Rewrite says that the program is not the one that stored them, so Begin must be given every instance.
	Rewrite bool
}

// Progress is how far the runs have got, apart from their instances.
type Progress struct {
	Clock int64
	// Epoch is the Unix millisecond at which a real clock read 0, or 0 for any other.
	Epoch int64
	// Drained is how far --drain has moved the clock since the latest input.
	Drained int64

	High      int64 // the latest time that was seen under --time, or -1
	HighPlace Place
	Arrivals  uint64 // the number of the latest event to be held
	// Habits and Jumps are those of the latest record, for an input that goes on from it in another file.
	Habits Habits
	Jumps  Jumps
}

// RealClock gives what a real clock reads now, after the time in which nothing ran. It never goes back.
func (p *Progress) RealClock() int64 {
	if p.Epoch == 0 {
		return p.Clock
	}
	return max(p.Clock, time.Now().UnixMilli()-p.Epoch)
}

// A Place is where a record is.
type Place struct {
	File string
	Line int
}

// An Instance is the state of one key.
type Instance struct {
	Key       string
	Steps     int64
	LastEvent int64
	State     []byte
}

// A Held is an event that waits for --lateness.
type Held struct {
	Arrival    uint64
	Time       int64
	Input      string
	Key, Value []byte
	Place
}

// A File is a data file, with how far it has been read.
type File struct {
	Number uint64 // which is higher for one that was read later
	FileName
	Mark
	Jumps Jumps
}

// A FileName says which argument a file was.
type FileName struct {
	Input      string // or "" if the argument named none
	Name, Path string // as it was given, and in full
	Repeat     int    // how many arguments before it were the same
}

// A Mark is a point between two records. It goes by the file's text, once that is unpacked and decoded.
type Mark struct {
	Offset int64
	Sum    uint32 // of all before it
	Habits
}

// Habits are what a reader has learnt from the records so far.
type Habits struct {
	Previous     int64 // the latest time, if Timed
	Timed        bool
	DateOrder    uint8
	Point, Comma bool  // which decimal marks have been shown
	Assumed      uint8 // and which has been taken for granted
	InArray      bool
}

// Jumps holds the span of a file's times that were believed.
type Jumps struct {
	Started     bool
	First, High int64
}
