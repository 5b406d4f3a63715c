// Package engine is all that the playground's page asks of the compiler: checking, hovering, formatting, running,
// generating Go and testing properties. It touches no file and knows nothing of browsers.
//
// A request is JSON that holds the whole [Document], so no answer depends on an earlier request having arrived, and the
// page may end a worker at any time. An [Engine] only remembers its latest check and its latest run, to save work.
//
// Positions count UTF-16 code units, as the editor does.
package engine
