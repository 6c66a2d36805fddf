package gen

import (
	"fmt"
	"io/fs"
	"path"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/asn1"
)

// Files is generated source, by path from the module's root.
type Files map[string][]byte

// Generate reads ngap/*.asn, xnap/*.asn and s1ap/*.asn from sources.
func Generate(sources fs.FS) (Files, error) {
	files, protocols := Files{}, map[ie.Protocol]*protocol{}
	for p := ie.NGAP; p <= ie.S1AP; p++ {
		resolved, err := load(sources, p)
		if err != nil {
			return nil, err
		}
		if err := resolved.emit(files); err != nil {
			return nil, err
		}
		protocols[p] = resolved
	}
	return files, nil
}

func load(sources fs.FS, p ie.Protocol) (*protocol, error) {
	names, _ := fs.Glob(sources, p.String()+"/*.asn") // the pattern is well formed
	if names == nil {
		return nil, fmt.Errorf("no ASN.1 in %s/*.asn", p)
	}
	var modules []*asn1.Module
	for _, name := range names {
		source, err := fs.ReadFile(sources, name)
		if err != nil {
			return nil, err
		}
		m, err := asn1.Parse(name, string(source))
		if err != nil {
			return nil, err
		}
		modules = append(modules, m)
	}
	return resolve(p, modules)
}

func (p *protocol) emit(files Files) error {
	p.chooseInlined()
	api, err := p.execute(apiTemplate)
	if err != nil {
		return err
	}
	methods, err := p.execute(methodsTemplate)
	if err != nil {
		return err
	}
	for name, f := range map[string]*file{
		"api": api, "methods": methods, "messages": p.declarations(true), "types": p.declarations(false),
		"ids": p.identifiers(), "encode": p.encoders(), "decode": p.decoders(), "schema": p.tables(),
	} {
		if err := files.add(p.String(), name, f); err != nil {
			return err
		}
	}
	return nil
}

func (files Files) add(dir, name string, f *file) error {
	name = path.Join(dir, name+"_gen.go")
	source, err := f.source(path.Base(dir))
	if err != nil {
		return fmt.Errorf("formatting %s: %w", name, err)
	}
	files[name] = source
	return nil
}
