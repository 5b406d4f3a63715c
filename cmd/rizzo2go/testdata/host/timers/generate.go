package timers

//go:generate rizzo2go gen timers.rizzo
