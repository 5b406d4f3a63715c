// Package page writes the glue for package rt/web, which shows a program's widgets in the browser.
package page
