package labels

//go:generate rizzo2go gen labels.rizzo
