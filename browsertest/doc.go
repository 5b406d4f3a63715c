// Package browsertest drives compiled GUI programs in headless Chromium. It has only tests, and is a module of its own
// so that the browser driver stays out of the compiler's requirements.
//
// The browser is $CHROMIUM, or else one that is on the PATH. Some tests also need nginx, or axe-core from
// "npm ci --prefix axe". A test skips if its tool is missing, unless CI is "true", and all skip under -short.
// With -screenshots DIR, they also save each example in a light, a dark and a narrow window.
package browsertest
