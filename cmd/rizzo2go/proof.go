package main

// proofCommands show what the reference interpreter computes.
type proofCommands struct{}
