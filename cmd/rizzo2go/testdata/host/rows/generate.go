package rows

//go:generate rizzo2go gen rows.rizzo
