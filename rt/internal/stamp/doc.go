// Package stamp reads the timestamps of one file as Unix milliseconds.
//
// A spelling that can mean only one time needs no flag. What a spelling leaves out comes from the times before it: the
// year of a syslog line, which of two equal readings is meant when the clocks go back, and whether the day or the month
// comes first. Where those do not settle it, the answer is an Ambiguous error, and never a guess.
package stamp
