// Package wire reads and writes the JSON form of Rizzo values. Generated code calls it; people need not.
//
// A decoder that knows its type drives a Reader, which allocates only for the strings that it returns. The first fault
// stops the Reader: from then on it gives zero values and ends every loop, so a decoder checks nothing until the end.
// Nothing is kept about where the Reader is in the value; the path in a message is worked out from the offset of the
// fault. The Append functions write scalars.
package wire
