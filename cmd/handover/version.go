package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
	"github.com/handover/handover/xnap"
)

// version returns the build and the specifications. The go command records the
// module's version in "go install" and, unless -buildvcs is off, in "go build".
func version() string {
	build := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		build = info.Main.Version
	}
	return fmt.Sprintf("%s %s %s/%s\nNGAP %s\nXnAP %s\nS1AP %s\n",
		build, runtime.Version(), runtime.GOOS, runtime.GOARCH, ngap.Version, xnap.Version, s1ap.Version)
}
