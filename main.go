// Foci shows and judges the geometry of locating a source by time differences of arrival.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/foci/foci/internal/cli"
	"github.com/foci/foci/web"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second interrupt is not caught, and so ends even a job that is stuck on its input.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], cli.Env{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Serve: web.Serve}))
}
