// Package rxjs checks the tutorial's table of Rx operators against RxJS, on virtual time. It has only tests.
//
// Each operator is an output of operators.rizzo, and an entry of the same name in operators.js. To install RxJS, run
// npm ci in this folder.
package rxjs
