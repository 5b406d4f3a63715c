// Package keep gives a run of the command line its --state. Generated code calls it; people need not.
//
// The hosts, packages jsonl and stream, say what has changed and when. This package turns that into commits to a folder,
// decides whether a program may take over what another stored, and keeps the results in step with the state.
//
// Results and state are kept in step in one of two ways. Files can be read again, so their results are written first,
// and the commit says how long --out then was; the next run cuts off what came later. Live input cannot, so its results
// are held back and go into the commit itself. They are then printed, and a second commit says that they have been.
package keep
