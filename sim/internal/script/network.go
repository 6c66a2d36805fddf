package script

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/yamlfile"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/timers"
)

// TheUE is the name of the UE, which no node may have.
const TheUE = "UE"

// RAN is a gNB, ng-eNB or eNB: a name, the core node that it is under, and a node file.
type RAN struct {
	Name             string `yaml:"name,required"`
	Core             string `yaml:"core"`
	procedure.Config `yaml:",inline"`
}

// Core is an AMF or an MME.
type Core struct {
	Name       string           `yaml:"name,required"`
	Type       CoreType         `yaml:"type"`
	MaxPending int              `yaml:"max-pending"`
	Timers     timers.Durations `yaml:"timers"`
}

// CoreType is a type of core node.
type CoreType string

// The types of core node.
const (
	AMF CoreType = "amf"
	MME CoreType = "mme"
)

// UnmarshalText reads a type in any letter case.
func (t *CoreType) UnmarshalText(text []byte) error { return parseName(t, text, "type", AMF, MME) }

func parseName[N ~string](into *N, text []byte, what string, names ...N) error {
	listed := make([]string, len(names))
	for i, name := range names {
		if listed[i] = string(name); strings.EqualFold(listed[i], string(text)) {
			*into = name
			return nil
		}
	}
	return fmt.Errorf("unknown %s %q: want one of %s", what, text, strings.Join(listed, ", "))
}

// Among reports whether names holds name, in any letter case.
func Among(name string, names []string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
}

// Network is a script's nodes with their defaults filled in.
type Network struct {
	RAN  []RAN
	Core []Core
}

// Network returns the nodes. Each RAN node has a cell, an address and a core node.
func (s *Script) Network() *Network {
	n := &Network{RAN: slices.Clone(s.RAN), Core: slices.Clone(s.Core)}
	for i := range n.Core {
		n.Core[i].Type = cmp.Or(n.Core[i].Type, AMF)
	}
	for i := range n.RAN {
		r := &n.RAN[i]
		if len(r.Cells) == 0 {
			r.Cells = []procedure.Cell{defaultCell(r.Type, i+1)}
		}
		if r.UserPlane.Len() == 0 {
			r.UserPlane = ie.AddressFrom4([4]byte{198, 51, 100, byte(i + 1)})
		}
		if r.Core == "" {
			r.Core = n.firstCore(r.coreType())
		}
	}
	return n
}

var testPLMN = ie.MustParsePLMN("001-01")

// defaultCell returns cell 1 of the node with that number.
func defaultCell(t ie.NodeType, number int) procedure.Cell {
	cell := procedure.Cell{ID: uint64(number)<<14 | 1, PCI: uint16(10*number + 1), ARFCN: 632628, TAC: ie.TAC(number), PLMNs: []ie.PLMN{testPLMN}}
	if t.RAT() == ie.EUTRA {
		cell.ID, cell.ARFCN = uint64(number)<<8|1, 1850
	}
	return cell
}

func (r *RAN) coreType() CoreType {
	if r.Type == ie.ENB {
		return MME
	}
	return AMF
}

// firstCore adds a node if there is none of the type.
func (n *Network) firstCore(t CoreType) string {
	if i := slices.IndexFunc(n.Core, func(c Core) bool { return c.Type == t }); i >= 0 {
		return n.Core[i].Name
	}
	name := strings.ToUpper(string(t))
	n.Core = append(n.Core, Core{Name: name, Type: t})
	return name
}

// Names returns the names of the RAN nodes, then of the core nodes.
func (n *Network) Names() (names []string) {
	for i := range n.RAN {
		names = append(names, n.RAN[i].Name)
	}
	for i := range n.Core {
		names = append(names, n.Core[i].Name)
	}
	return names
}

// Index returns a node's place among Names, or -1.
func (n *Network) Index(name string) int {
	return slices.IndexFunc(n.Names(), func(other string) bool { return strings.EqualFold(name, other) })
}

// Linked reports whether the nodes at two places have a link: two core nodes,
// a RAN node and its core node, or two NG-RAN nodes.
func (n *Network) Linked(a, b int) bool {
	switch a, b = min(a, b), max(a, b); {
	case a == b:
		return false
	case a >= len(n.RAN):
		return true
	case b >= len(n.RAN):
		return strings.EqualFold(n.RAN[a].Core, n.Core[b-len(n.RAN)].Name)
	}
	return n.RAN[a].Type != ie.ENB && n.RAN[b].Type != ie.ENB
}

// Locate returns the places of the node and the cell that "B" or "B/2" names.
func (n *Network) Locate(target string) (node, cell int, err error) {
	name, number, numbered := strings.Cut(target, "/")
	if node = n.Index(strings.TrimSpace(name)); node < 0 || node >= len(n.RAN) {
		return 0, 0, unknownNode(name, n.Names()[:len(n.RAN)])
	}
	if !numbered {
		return node, 0, nil
	}
	cells := len(n.RAN[node].Cells)
	if cell, err = strconv.Atoi(strings.TrimSpace(number)); err != nil || cell < 1 || cell > cells {
		return 0, 0, fmt.Errorf("%s has no cell %q: want 1 to %d", name, number, cells)
	}
	return node, cell - 1, nil
}

func unknownNode(name string, names []string) error {
	return fmt.Errorf("unknown node %q: want one of %s", name, strings.Join(names, ", "))
}

func checkAmong(key, name string, names []string) error {
	if !Among(name, names) {
		return yamlfile.Errorf(key, "%s", unknownNode(name, names))
	}
	return nil
}

func (n *Network) checkPair(key string, pair []string) error {
	if len(pair) != 2 {
		return yamlfile.Errorf(key, "want two nodes, such as [%s, %s]", n.RAN[0].Name, n.RAN[0].Core)
	}
	err := cmp.Or(checkAmong(key, pair[0], n.Names()), checkAmong(key, pair[1], n.Names()))
	if err == nil && !n.Linked(n.Index(pair[0]), n.Index(pair[1])) {
		return yamlfile.Errorf(key, "%s and %s have no link", pair[0], pair[1])
	}
	return err
}

func (n *Network) checkNode(place int, durations timers.Durations) error {
	const mostLetters = 20
	names := append(n.Names(), TheUE)
	name := names[place]
	if name == "" || len(name) > mostLetters || strings.ContainsFunc(name, func(r rune) bool { return r == '/' || !unicode.IsPrint(r) }) {
		return yamlfile.Errorf("name", "want 1 to %d printable characters, without a slash", mostLetters)
	}
	if Among(name, slices.Delete(names, place, place+1)) {
		return yamlfile.Errorf("name", "%q is taken", name)
	}
	for timer := range timers.Release + 1 {
		if err := checkDuration("timers", new(durations.Of(timer))); err != nil {
			return err
		}
	}
	return nil
}

func (n *Network) checkCore(i int, c *Core) error { return n.checkNode(len(n.RAN)+i, c.Timers) }

func (n *Network) checkRAN(i int, r *RAN) error {
	var fitting []string
	for _, c := range n.Core {
		if c.Type == r.coreType() {
			fitting = append(fitting, c.Name)
		}
	}
	if !Among(r.Core, fitting) {
		return yamlfile.Errorf("core", "%q is no %s: list one under core", r.Core, strings.ToUpper(string(r.coreType())))
	}
	for _, own := range r.Neighbours() {
		for j := range n.RAN[:i] {
			if slices.ContainsFunc(n.RAN[j].Neighbours(), func(other procedure.Neighbour) bool { return other.Node == own.Node || other.Cell == own.Cell }) {
				return yamlfile.Errorf("cells", "cell %#x gives %s the identity of %s: change its leading bits", own.Cell.Cell, r.Name, n.RAN[j].Name)
			}
		}
	}
	return n.checkNode(i, r.Timers)
}
