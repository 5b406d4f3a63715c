// Package web shows a compiled program whose main is a Gui.Widget in the browser, with one instance for each tab.
//
// A Go host meets only [Handler] and [Config], through its generated package. The rest is called by generated code,
// which describes the program's private widgets as [Widget] values.
//
// For each tab, a view mirrors the page as a tree of nodes, and hooks the signals that they show. A step only marks
// the nodes whose signals updated. Whenever the connection can take more, the marked nodes are compared with their
// signals and the differences go out as one patch. So the cost of an update does not depend on the size of the page,
// and a slow tab gets fewer patches instead of a queue of them.
//
// The page and the server talk JSON over one WebSocket. The page opens with a hello and then sends numbered events,
// which name nodes of its own view and never channels. Each patch acknowledges the latest event, so the page knows
// which events to send again after a break, and when a control's value is no longer behind what the user has typed.
package web
