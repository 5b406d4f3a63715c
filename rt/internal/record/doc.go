// Package record reads a data file as events for a program's inputs.
//
// Every form comes down to cells with names: the columns of a table, the groups of a pattern, or the members of a JSON
// object. A layout ties those names to the fields of the input's type, and each cell is then written as the protocol's
// JSON for its field. So an engine needs only the one decoder that it has, and a record of the run is like any other.
//
// A Value that comes out always decodes. A record that cannot be read is a Fault, after which reading goes on at the next
// one. Only the present record and the start of the file are ever held.
//
// A Mark is a point between records, from which another Reader can go on in the same text.
package record
