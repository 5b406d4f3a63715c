// Package difftest tests the compiler against the reference interpreter on generated programs. It has only tests.
//
// Each program is built with every optimisation, with none, and with one more choice that rotates by seed: one pass
// off, or one pass alone. Each build runs twice, collecting after every step and never, and must print exactly what the
// interpreter prints. With collection, it must also end with no more live signals and timers than the interpreter.
// A failure is shrunk before it is reported. docs/testing.md has the commands.
package difftest
