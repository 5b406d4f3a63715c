// Package graph finds the strongly connected components of a directed graph, by Tarjan's algorithm.
package graph
