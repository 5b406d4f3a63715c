// Package harness is the main function of the executables that difftest builds, and the measurements that it makes on
// both engines. Its source is copied beside the generated programs, so it imports only the runtime.
package harness
