package sink

//go:generate rizzo2go gen sink.rizzo
