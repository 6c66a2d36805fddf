// Generate writes the generated Go of this module, or with -check compares it.
// Run it from the module's root: make generate ASN1=DIR.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"

	"github.com/handover/handover/internal/gen"
)

func main() {
	check := flag.Bool("check", false, "fail if a file would change, and write nothing")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: generate [-check] DIR, where DIR holds ngap/, xnap/ and s1ap/")
		os.Exit(2)
	}
	if err := run(flag.Arg(0), *check); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(dir string, check bool) error {
	files, err := gen.Generate(os.DirFS(dir))
	if err != nil {
		return fmt.Errorf("%s: %w", dir, err)
	}
	converters, err := gen.Converters(os.DirFS(dir))
	if err != nil {
		return fmt.Errorf("%s: %w", dir, err)
	}
	maps.Copy(files, converters)
	for name, source := range files {
		if old, _ := os.ReadFile(name); bytes.Equal(old, source) {
			continue
		}
		if check {
			err = errors.Join(err, fmt.Errorf("%s is not what the generator writes", name))
		} else {
			err = errors.Join(err, os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, source, 0o644))
		}
	}
	return err
}
