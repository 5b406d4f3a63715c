// Package durable saves the instances of package host, in a snapshot or in a folder. A package that "rizzo2go gen --state"
// writes is a typed face on it.
//
// What is committed is an instance's state after a step, never the event, so no later program runs an old event. The values
// that the step gave to outputs are letters, in the same commit. A letter is delivered only once it is on disk, and is
// removed only once a subscriber has dealt with it. So a crash can repeat one, under the same Emission, but never lose it.
// Letters also let Open fire the deadlines that have passed before anybody has had the chance to subscribe.
//
// The store's lock comes after any instance's, and is never held during a write or a callback. Commits are submitted
// under both, so they are in the order of each instance's steps, and of the letters' serial numbers.
package durable
