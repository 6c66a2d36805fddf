package procedure

import (
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/yamlfile"
)

// Cell is one of a node's own cells.
type Cell struct {
	// ID is the whole cell identity: 36 bits on NR, 28 on E-UTRA.
	ID    uint64    `yaml:"id,required"`
	PCI   uint16    `yaml:"pci"`
	ARFCN uint32    `yaml:"arfcn"`
	TAC   ie.TAC    `yaml:"tac"`
	PLMNs []ie.PLMN `yaml:"plmns"`
	// Slices are those that the cell serves. Nil serves all.
	Slices []ie.SNSSAI `yaml:"slices"`
	// CAGs is set on a CAG cell, NID on an SNPN cell, and CSG on an eNB's closed or hybrid cell.
	CAGs []uint32 `yaml:"cags"`
	NID  *uint64  `yaml:"nid"`
	CSG  *CSG     `yaml:"csg"`
	// Size goes into the UE's history.
	Size CellSize `yaml:"size"`
}

// CSG is a closed subscriber group.
type CSG struct {
	ID   uint32  `yaml:"id,required"`
	Mode CSGMode `yaml:"mode"`
}

// CSGMode says whether a cell also serves those who are not members.
type CSGMode uint8

// The modes.
const (
	CSGClosed CSGMode = iota
	CSGHybrid
)

// String returns "closed" or "hybrid".
func (m CSGMode) String() string { return nameOf(m, "closed", "hybrid") }

// MarshalText returns the same as String.
func (m CSGMode) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads what MarshalText returns, in any letter case.
func (m *CSGMode) UnmarshalText(text []byte) error {
	return parseName(m, text, "mode", "closed", "hybrid")
}

// CellSize is how large a cell is.
type CellSize uint8

// The sizes. The default comes first.
const (
	CellSmall CellSize = iota
	CellVerySmall
	CellMedium
	CellLarge
)

var cellSizes = []string{"small", "very-small", "medium", "large"}

// String returns a name such as "very-small".
func (s CellSize) String() string { return nameOf(s, cellSizes...) }

// MarshalText returns the same as String.
func (s CellSize) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads what MarshalText returns, in any letter case.
func (s *CellSize) UnmarshalText(text []byte) error { return parseName(s, text, "size", cellSizes...) }

func (c *Cell) validate(node ie.NodeType) error {
	const mostCAGs, nidBits, csgBits = 64, 44, 27
	mostPCI, tacBits := uint16(1007), 24
	if node.RAT() == ie.EUTRA {
		mostPCI = 503
	}
	if node == ie.ENB {
		tacBits = 16
	}
	switch idBits := node.RAT().CellBits(); {
	case c.ID>>idBits != 0:
		return yamlfile.Errorf("id", "%#x does not fit the %d bits of an %s cell", c.ID, idBits, node.RAT())
	case c.PCI > mostPCI:
		return yamlfile.Errorf("pci", "%d is too large: want 0 to %d", c.PCI, mostPCI)
	case c.ARFCN>>24 != 0:
		return yamlfile.Errorf("arfcn", "%d does not fit 24 bits", c.ARFCN)
	case c.TAC>>tacBits != 0:
		return yamlfile.Errorf("tac", "%d does not fit %d bits", c.TAC, tacBits)
	case len(c.PLMNs) == 0:
		return yamlfile.Errorf("plmns", "a cell needs at least one, such as 001-01")
	case len(c.CAGs) > mostCAGs:
		return yamlfile.Errorf("cags", "want at most %d", mostCAGs)
	case c.NID != nil && *c.NID>>nidBits != 0:
		return yamlfile.Errorf("nid", "%#x does not fit %d bits", *c.NID, nidBits)
	case c.CSG != nil && node != ie.ENB:
		return yamlfile.Errorf("csg", "only an eNB has closed subscriber groups: want type enb, or cags")
	case c.CSG != nil && c.CSG.ID>>csgBits != 0:
		return yamlfile.Errorf("csg", "%#x does not fit %d bits", c.CSG.ID, csgBits)
	}
	return nil
}

func (c *Cell) serves(slice ie.SNSSAI) bool {
	return c.Slices == nil || slices.ContainsFunc(c.Slices, slice.Same)
}
