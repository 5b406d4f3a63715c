package graph

import "slices"

// Components takes the nodes 0 to n-1 and the successors of each. Every component comes after all those that it reaches,
// and lists its nodes in increasing order. of gives the index of each node's component.
func Components(n int, successors func(node int) []int) (components [][]int, of []int) {
	type frame struct {
		node, entered int
		rest          []int
	}
	const open = -1
	var (
		low   = make([]int, n) // 0 until the node is entered
		stack []int
		path  []frame // explicit, since a chain of definitions may be as long as a file
		clock int
	)
	of = make([]int, n)
	enter := func(node int) {
		clock++
		low[node], of[node] = clock, open
		stack = append(stack, node)
		path = append(path, frame{node, clock, successors(node)})
	}
	for root := range n {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if len(top.rest) > 0 {
				next := top.rest[0]
				if low[next] == 0 {
					enter(next)
					continue
				}
				if of[next] == open {
					low[top.node] = min(low[top.node], low[next])
				}
				top.rest = top.rest[1:]
				continue
			}
			if low[top.node] == top.entered {
				start := len(stack) - 1
				for stack[start] != top.node {
					start--
				}
				members := slices.Sorted(slices.Values(stack[start:]))
				for _, member := range members {
					of[member] = len(components)
				}
				components, stack = append(components, members), stack[:start]
			}
			path = path[:len(path)-1]
		}
	}
	return components, of
}

// ComponentsFrom gives the components of all that can be reached from roots, in the same order.
func ComponentsFrom[N comparable](roots []N, successors func(N) []N) [][]N {
	var nodes []N
	numbers := map[N]int{}
	number := func(found []N) []int {
		list := make([]int, len(found))
		for i, node := range found {
			if _, seen := numbers[node]; !seen {
				numbers[node], nodes = len(nodes), append(nodes, node)
			}
			list[i] = numbers[node]
		}
		return list
	}
	var edges [][]int
	for number(roots); len(edges) < len(nodes); {
		edges = append(edges, number(successors(nodes[len(edges)])))
	}
	numbered, _ := Components(len(nodes), func(i int) []int { return edges[i] })
	components := make([][]N, len(numbered))
	for i, members := range numbered {
		for _, member := range members {
			components[i] = append(components[i], nodes[member])
		}
	}
	return components
}
