package stock

// Total takes the generated package's own Map.
func Total(m Map[string, int64]) (total int64) {
	for _, n := range m.All() {
		total += n
	}
	return total
}
