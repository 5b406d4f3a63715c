// Package keep gives a run of the command line its --state. Generated code calls it; people need not.
//
// The hosts, packages jsonl and stream, say what has changed and when. This package turns that into commits to a folder,
// decides whether a program may take over what another stored, and keeps the results in step with the state.
//
// No result is seen before its step is on disk, so a step that somebody may have acted on never runs again, least of all
// through an upgraded program. Results are held back and go into the commit itself. They are then printed, and a second
// commit says that they have been. A run that finds results without that second commit prints them again, after cutting
// --out back to where they start.
package keep
