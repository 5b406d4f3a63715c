package scores

//go:generate rizzo2go gen scores.rizzo
