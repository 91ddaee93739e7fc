// Package static holds the page's styles and scripts. They draw and take input; every
// number and curve comes from the server.
package static

import "embed"

// Files is served under /static.
//
//go:embed css js icon.svg
var Files embed.FS
