package shape

import "path/filepath"

// A Query is one of NEXMark's.
type Query struct {
	Name    string // such as q1
	File    string // in examples/nexmark, without its extension
	Title   string
	Bounded bool // its state does not grow with the events
}

// Queries lists those that are measured.
func Queries() []Query {
	return []Query{
		{"q1", "q1_currency", "currency conversion", true},
		{"q2", "q2_selection", "selection", true},
		{"q3", "q3_local_sellers", "local sellers", false},
		{"q4", "q4_category_price", "mean price by category", true},
		{"q5", "q5_hot_items", "hot items", true},
		{"q6", "q6_seller_price", "a seller's mean price", false},
		{"q7", "q7_highest_bid", "highest bid", true},
		{"q8", "q8_new_sellers", "new sellers", true},
		{"q11", "q11_sessions", "bid sessions", true},
	}
}

// Source gives the path of the Rizzo file in the checkout at root.
func (q Query) Source(root string) string {
	return filepath.Join(root, "examples", "nexmark", q.File+".rizzo")
}
