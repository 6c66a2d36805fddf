package ie

import (
	"fmt"
	"strings"
)

// RAT is a radio access technology.
type RAT uint8

// The radio access technologies.
const (
	NR RAT = iota
	EUTRA
)

// String returns "NR" or "E-UTRA".
func (r RAT) String() string { return nameOf(r, "NR", "E-UTRA") }

// CellBits returns the length of a cell identity: 36 or 28.
func (r RAT) CellBits() int {
	if r == EUTRA {
		return 28
	}
	return 36
}

// TAC is a tracking area code: 24 bits in 5GS, 16 in EPS.
type TAC uint32

// TAI identifies a tracking area.
type TAI struct {
	PLMN PLMN
	TAC  TAC
}

// String returns the PLMN and the code.
func (t TAI) String() string { return fmt.Sprintf("%s TAC %d", t.PLMN, t.TAC) }

// CGI identifies a cell globally.
type CGI struct {
	PLMN PLMN
	RAT  RAT
	Cell uint64 // the whole cell identity
}

// String returns the form "001-01 NR 0x4001".
func (c CGI) String() string { return fmt.Sprintf("%s %s %#x", c.PLMN, c.RAT, c.Cell) }

// Node returns the identity of the node that owns the cell: the leftmost bits
// of the cell identity.
func (c CGI) Node(nodeType NodeType, bits int) NodeID {
	bits = min(max(bits, 0), c.RAT.CellBits())
	return NodeID{PLMN: c.PLMN, Type: nodeType, Bits: uint8(bits), ID: uint32(c.Cell >> (c.RAT.CellBits() - bits))}
}

// NodeType is a type of RAN node.
type NodeType uint8

// The types of RAN node.
const (
	GNB   NodeType = iota // NR, connected to a 5GC
	NgENB                 // E-UTRA, connected to a 5GC
	ENB                   // E-UTRA, connected to an EPC
)

// RAT returns the technology of such a node's cells.
func (t NodeType) RAT() RAT {
	if t == GNB {
		return NR
	}
	return EUTRA
}

// String returns "gnb", "ng-enb" or "enb".
func (t NodeType) String() string { return nameOf(t, "gnb", "ng-enb", "enb") }

// MarshalText returns the name.
func (t NodeType) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads a name in any letter case.
func (t *NodeType) UnmarshalText(text []byte) error {
	for candidate := GNB; candidate <= ENB; candidate++ {
		if strings.EqualFold(string(text), candidate.String()) {
			*t = candidate
			return nil
		}
	}
	return fmt.Errorf("unknown node type %q: want gnb, ng-enb or enb", text)
}

// NodeID identifies a RAN node globally. Equal numbers with another PLMN, type
// or length are different nodes.
type NodeID struct {
	PLMN PLMN
	Type NodeType
	Bits uint8 // 22 to 32 for a gNB; 18, 20 or 21 otherwise, or 28 for a home eNB
	ID   uint32
}

// GNBFrom returns the identity of a gNB from its bit string.
func GNBFrom(plmn PLMN, id BitString) NodeID {
	return NodeID{PLMN: plmn, Type: GNB, Bits: uint8(id.Len()), ID: uint32(id.Leading(id.Len()))}
}

// Owns reports whether the cell's identity begins with the node's. PLMNs are
// not compared, since a shared cell has several.
func (n NodeID) Owns(cell CGI) bool {
	return cell.RAT == n.Type.RAT() && cell.Node(n.Type, int(n.Bits)).ID == n.ID
}

// String returns the form "001-01 gnb 0x1/22".
func (n NodeID) String() string { return fmt.Sprintf("%s %s %#x/%d", n.PLMN, n.Type, n.ID, n.Bits) }

// GUAMI identifies an AMF globally.
type GUAMI struct {
	PLMN    PLMN
	Region  uint8
	Set     uint16 // 10 bits
	Pointer uint8  // 6 bits
}

// String returns the PLMN, region, set and pointer.
func (g GUAMI) String() string { return fmt.Sprintf("%s %d/%d/%d", g.PLMN, g.Region, g.Set, g.Pointer) }
