package web

import (
	"embed"
	"html"
	"io"
	"net/http"
	"strings"
)

//go:embed page.html client.js style.css icon.svg
var files embed.FS

var contentTypes = map[string]string{
	"page.html": "text/html; charset=utf-8",
	"client.js": "text/javascript; charset=utf-8",
	"style.css": "text/css; charset=utf-8",
	"icon.svg":  "image/svg+xml",
}

// serveFile serves a part of the page, or the page itself if the name is empty.
func serveFile(w http.ResponseWriter, r *http.Request, name, title, language string) {
	isPage := name == ""
	if isPage {
		name = "page.html"
	}
	data, err := files.ReadFile(name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	text := string(data)
	if isPage {
		text = strings.NewReplacer("{{title}}", html.EscapeString(title), "{{language}}", html.EscapeString(language)).Replace(text)
	}
	w.Header().Set("Content-Type", contentTypes[name])
	_, _ = io.WriteString(w, text) // nobody is left to tell
}
