// Package measure builds the sides from the checkout as it is now, runs them, and gives figures.
//
// Whatever two figures are compared were sampled in turns, and each is a median. A function that times several sides
// gives an error that wraps ErrDisagree, and no figures, unless they end on the same values.
package measure
