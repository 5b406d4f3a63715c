// Package difftest tests the compiler against the reference interpreter on generated programs. It has only tests.
//
// Each program is built with every optimisation, with none, and with one more choice that rotates by seed: one pass
// off, or one pass alone. Each build runs twice, collecting after every step and never, and must print exactly what the
// interpreter prints. With collection, no step may leave more live signals or timers than the interpreter has. Some
// programs are also built with Go's optimiser, and some also run with keys and event time.
//
// Both engines could hold the same thing by mistake, so programs that store nothing are also run for many events, and
// must not grow in either. A failure is shrunk before it is reported. docs/testing.md has the commands.
package difftest
