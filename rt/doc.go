// Package rt is the machine that compiled Rizzo programs run on. Generated code calls it; people need not.
//
// It computes what the machine of Patrick Bahr's "Simple Modal Types for Functional Reactive Programming" computes,
// without walking the heap:
//
//   - A signal listens to the sources in its tail's clock. An event wakes the channel's listeners, and each update wakes
//     its own. Having updated is a stamp, so nothing is cleared between steps.
//   - Woken signals run in the paper's heap order, in which a signal made while l updates stands just before l. Whatever
//     a signal can mention stands before it, so head is up to date even outside the reader's clock.
//   - A tail is a generated struct that belongs to one signal and is overwritten in place.
//   - References from signals, from the host and from the code that they can still run are counted; references on the
//     Go stack are not. Nothing points forwards in heap order, so there are no cycles, and at the end of each step the
//     signals with a count of zero are exactly the unreachable ones.
//
// A Machine is not safe for concurrent use. The subpackages are the hosts that drive one.
package rt
