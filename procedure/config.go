package procedure

import (
	"cmp"
	"slices"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/yamlfile"
	"github.com/handover/handover/timers"
)

// Config describes a node; a node file is the same thing in YAML. A field left
// zero takes its default. A core node uses only EmergencyARP and the fields after it.
type Config struct {
	Type ie.NodeType `yaml:"type"`
	// IDBits is how many leading bits of a cell identity are the node's: by
	// default 22 on a gNB, else 20.
	IDBits uint8 `yaml:"id-bits"`
	// UserPlane is the address of the tunnels that [Admission.Fill] allocates.
	UserPlane ie.TransportAddress `yaml:"user-plane"`
	// The allowed algorithms, best first: by default 2, 1, 3 and, for ciphering only, null.
	Ciphering []ie.Ciphering `yaml:"ciphering"`
	Integrity []ie.Integrity `yaml:"integrity"`
	// Each of these is true by default, but for UPIntegrity on an ng-eNB.
	UPIntegrity *bool `yaml:"up-integrity"`
	UPCiphering *bool `yaml:"up-ciphering"`
	Forwarding  *bool `yaml:"forwarding"`
	DAPS        *bool `yaml:"daps"`
	// DirectPath says that the node reaches any source that asks about it.
	DirectPath *bool `yaml:"direct-path"`
	// GBRCapacity is in bit/s, each way in each cell. Nil is unlimited.
	GBRCapacity *uint64 `yaml:"gbr-capacity"`
	Cells       []Cell  `yaml:"cells"`
	// AnyCell makes a node for tests, which has whatever cell a request asks for.
	AnyCell bool `yaml:"any-cell"`
	// MaxConditional is how many cells one UE may have prepared here: by default 8.
	MaxConditional uint8 `yaml:"max-conditional"`
	// SessionProcedure is what a source does about one that interrupts a preparation.
	SessionProcedure Interruption `yaml:"session-procedure"`

	// EmergencyARP lists the ARP priorities that lift restrictions.
	EmergencyARP []uint8 `yaml:"emergency-arp"`
	// GUAMI is an AMF's identity. Left zero, each context's own is sent.
	GUAMI ie.GUAMI `yaml:"-"`
	// MaxPending is how many handovers may be under way before further ones are
	// refused with [CauseOverload]: by default 200,000.
	MaxPending int `yaml:"max-pending"`
	// StrictOrder rejects IEs out of order, as clause 10.3.6 asks and real peers would not survive.
	StrictOrder bool             `yaml:"strict-order"`
	Timers      timers.Durations `yaml:"timers"`
	// TraceTimers reports every start and stop as a [TimerEvent].
	TraceTimers bool `yaml:"-"`
	// NewID, if set, supplies the node's identifiers. Otherwise they count up from 1.
	NewID func(IDKind) uint64 `yaml:"-"`
}

// IDKind is one of the identifiers that a node gives a UE.
type IDKind uint8

// The kinds of identifier.
const (
	IDRAN  IDKind = iota // [Connection.RANID]
	IDCore               // [Connection.CoreID], new for each target
	IDXn                 // NG-RAN node UE XnAP ID
)

// String returns "RAN", "core" or "Xn".
func (k IDKind) String() string { return nameOf(k, "RAN", "core", "Xn") }

// Interruption is one of the two answers of TS 38.413 8.4.1.2 to a session
// procedure that arrives while a handover is being prepared.
type Interruption uint8

// The answers. A session release has no refusal, so it always cancels.
const (
	InterruptionCancels Interruption = iota // then pass the message to the host
	InterruptionRefused                     // with "handover triggered"
)

var interruptions = []string{"cancel-handover", "refuse"}

// String returns "cancel-handover" or "refuse".
func (i Interruption) String() string { return nameOf(i, interruptions...) }

// MarshalText returns the same as String.
func (i Interruption) MarshalText() ([]byte, error) { return []byte(i.String()), nil }

// UnmarshalText reads what MarshalText returns, in any letter case.
func (i *Interruption) UnmarshalText(text []byte) error {
	return parseName(i, text, "answer", interruptions...)
}

// ParseConfig reads a node file. An error names the file and the line, and says what is allowed.
func ParseConfig(filename string, content []byte) (Config, error) {
	var c Config
	err := yamlfile.Read(filename, content, &c)
	return c, err
}

// Validate returns an error for the first field that cannot be right.
func (c *Config) Validate() error {
	switch {
	case c.Type > ie.ENB:
		return yamlfile.Errorf("type", "want gnb, ng-enb or enb")
	case c.IDBits != 0 && !slices.Contains(idLengths(c.Type), c.IDBits):
		return yamlfile.Errorf("id-bits", "%d does not fit a %s: want one of %v", c.IDBits, c.Type, idLengths(c.Type))
	case c.Ciphering != nil && (len(c.Ciphering) == 0 || slices.Max(c.Ciphering) > ie.NEA3):
		return yamlfile.Errorf("ciphering", "want one or more of nea0 to nea3")
	case c.Integrity != nil && (len(c.Integrity) == 0 || slices.Max(c.Integrity) > ie.NIA3):
		return yamlfile.Errorf("integrity", "want one or more of nia0 to nia3")
	case slices.ContainsFunc(c.EmergencyARP, func(p uint8) bool { return p < 1 || p > 15 }):
		return yamlfile.Errorf("emergency-arp", "want priorities of 1 to 15")
	case c.MaxConditional > mostCandidates:
		return yamlfile.Errorf("max-conditional", "want 1 to %d", mostCandidates)
	case c.MaxPending < 0:
		return yamlfile.Errorf("max-pending", "want a positive number")
	}
	if err := c.Timers.Validate(); err != nil {
		return yamlfile.Errorf("timers", "%s", err)
	}
	for i := range c.Cells {
		err := c.Cells[i].validate(c.Type)
		if err == nil && c.Cell(c.Cells[i].ID) != &c.Cells[i] {
			err = yamlfile.Errorf("id", "cell %#x is listed twice", c.Cells[i].ID)
		}
		if err != nil {
			return yamlfile.Within("cells", i, err)
		}
	}
	return nil
}

const mostCandidates = 8 // maxnoofCHOcells

func idLengths(t ie.NodeType) []uint8 {
	switch t {
	case ie.NgENB:
		return []uint8{20, 18, 21}
	case ie.ENB:
		return []uint8{20, 18, 21, 28}
	}
	return []uint8{22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32}
}

func (c Config) withDefaults() Config {
	c.IDBits = cmp.Or(c.IDBits, idLengths(c.Type)[0])
	if c.Ciphering == nil {
		c.Ciphering = []ie.Ciphering{ie.NEA2, ie.NEA1, ie.NEA3, ie.NEA0}
	}
	if c.Integrity == nil {
		c.Integrity = []ie.Integrity{ie.NIA2, ie.NIA1, ie.NIA3}
	}
	yes := new(true)
	c.UPIntegrity = cmp.Or(c.UPIntegrity, new(c.Type != ie.NgENB))
	c.UPCiphering, c.Forwarding = cmp.Or(c.UPCiphering, yes), cmp.Or(c.Forwarding, yes)
	c.DAPS, c.DirectPath = cmp.Or(c.DAPS, yes), cmp.Or(c.DirectPath, yes)
	c.MaxConditional, c.MaxPending = cmp.Or(c.MaxConditional, mostCandidates), cmp.Or(c.MaxPending, 200_000)
	c.Timers = c.Timers.WithDefaults()
	c.Cells = slices.Clone(c.Cells)
	return c
}

// Cell returns the cell with that identity, or nil.
func (c *Config) Cell(id uint64) *Cell {
	for i := range c.Cells {
		if c.Cells[i].ID == id {
			return &c.Cells[i]
		}
	}
	return nil
}

// Neighbours returns the node's cells as other nodes see them, each under its first PLMN.
func (c *Config) Neighbours() []Neighbour {
	bits := int(cmp.Or(c.IDBits, idLengths(c.Type)[0]))
	var all []Neighbour
	for _, cell := range c.Cells {
		cgi := ie.CGI{RAT: c.Type.RAT(), Cell: cell.ID}
		if len(cell.PLMNs) > 0 {
			cgi.PLMN = cell.PLMNs[0]
		}
		all = append(all, Neighbour{Node: cgi.Node(c.Type, bits), Cell: cgi, TAC: cell.TAC, PCI: cell.PCI, ARFCN: cell.ARFCN, CSG: cell.CSG})
	}
	return all
}
