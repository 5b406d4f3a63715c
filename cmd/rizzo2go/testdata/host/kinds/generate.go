package kinds

//go:generate rizzo2go gen kinds.rizzo
