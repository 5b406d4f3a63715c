package tally

//go:generate rizzo2go gen tally.rizzo
