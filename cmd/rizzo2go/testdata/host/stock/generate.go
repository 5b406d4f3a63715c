package stock

//go:generate rizzo2go gen stock.rizzo
