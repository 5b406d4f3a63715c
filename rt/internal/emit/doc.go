// Package emit is all that a command-line host writes: a Printer turns a step into lines, and a Sink holds those lines,
// the record and the messages, and writes them in an order that a reader can rely on.
package emit
