package subject

import (
	"fmt"
	"regexp"
	"strconv"
)

// The headers.
const (
	KeyHeader      = "Rizzo-Key"
	StepHeader     = "Rizzo-Step"
	TimeHeader     = "Rizzo-Time"
	PartHeader     = "Rizzo-Part"
	ReasonHeader   = "Rizzo-Reason"
	SubjectHeader  = "Rizzo-Subject"
	SequenceHeader = "Rizzo-Sequence"
)

// A Job is the name of one, which starts all its subjects.
type Job string

var jobName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

// Check says why the name cannot be used, if it cannot.
func (j Job) Check() error {
	if !jobName.MatchString(string(j)) {
		return fmt.Errorf("a job's name is up to 64 letters, digits, - and _, and starts with a letter or digit; %q is not one", string(j))
	}
	return nil
}

// Under gives the subject that has the rest after the job's name.
func (j Job) Under(rest string) string { return string(j) + "." + rest }

// InputStream names the stream of events.
func (j Job) InputStream() string { return string(j) + "_in" }

// OutputStream names the stream of outputs, bad events and state.
func (j Job) OutputStream() string { return string(j) + "_out" }

// Events starts the subjects of a partition's stored events.
func (j Job) Events(partition int) string { return j.Under("part." + strconv.Itoa(partition) + ".") }

// Clock gives the subject that moves a partition's clock.
func (j Job) Clock(partition int) string { return j.Events(partition) + "clock" }

// State starts the subjects of a partition's state.
func (j Job) State(partition int) string { return j.Under("state." + strconv.Itoa(partition) + ".") }

// Commit gives the subject of a partition's commits.
func (j Job) Commit(partition int) string { return j.State(partition) + "commit" }
