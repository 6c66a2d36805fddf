package bench_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/internal/fixture"
)

const library = "github.com/handover/handover"

func goIn(dir string, args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Dir, command.Env = dir, append(os.Environ(), "GOWORK=off")
	output, err := command.CombinedOutput()
	return string(output), err
}

func mustGoIn(t *testing.T, dir string, args ...string) string {
	t.Helper()
	output, err := goIn(dir, args...)
	require.NoError(t, err, output)
	return output
}

// newUser returns the directory of a module on free5gc/ngap v1.2.0 that imports the packages.
func newUser(t *testing.T, packages ...string) string {
	t.Helper()
	dir, source := t.TempDir(), "package user\n"
	for _, path := range append(packages, "github.com/free5gc/ngap/message") {
		source += fmt.Sprintf("import _ %q\n", path)
	}
	module := fmt.Sprintf("module user\nrequire github.com/free5gc/ngap v1.2.0\nrequire %s v0.0.0\nreplace %[1]s => %q\n", library, fixture.Path(t, "."))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.mod"), []byte(module), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "user.go"), []byte(source), 0o600))
	return dir
}

func TestAModuleOnV120ImportsEverythingButTheBridge(t *testing.T) {
	var public []string
	for path := range strings.FieldsSeq(mustGoIn(t, fixture.Path(t, "."), "list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "./...")) {
		if !strings.Contains(path+"/", "/internal/") && path != library+"/ngap/free5gc" {
			public = append(public, path)
		}
	}
	require.Contains(t, public, library+"/ngap")

	dir := newUser(t, public...)
	mustGoIn(t, dir, "mod", "tidy")
	require.Equal(t, "github.com/free5gc/ngap v1.2.0\n", mustGoIn(t, dir, "list", "-m", "github.com/free5gc/ngap"))
	mustGoIn(t, dir, "build", ".")
}

func TestAModuleOnV120CannotImportTheBridge(t *testing.T) {
	output, err := goIn(newUser(t, library+"/ngap/free5gc"), "mod", "tidy")
	require.Error(t, err)
	require.Contains(t, output, "github.com/free5gc/ngap/ngapType")
}
