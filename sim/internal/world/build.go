package world

import (
	"fmt"
	"net/netip"
	"time"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/procedure/s1"
	"github.com/handover/handover/sim/internal/script"
)

// Own is a node of the caller's, in place of the one that the script names so.
type Own struct {
	Name string
	Node node.Node
	// Host, if set, gets every effect, and answers the node's questions.
	Host func(Timer, procedure.Effect)
}

// Timer is the virtual clock, as the host of one node sees it.
type Timer interface {
	Now() time.Time
	After(time.Duration, func())
}

// holder is a node that a host gives UEs to.
type holder interface {
	node.Node
	Add(*procedure.UE) error
	Remove(time.Time, *procedure.UE, procedure.Cause) error
}

// ranNode is what the simulator calls of a [node.RAN].
type ranNode interface {
	holder
	Admission() *procedure.Admission
	Handover(time.Time, *procedure.UE, procedure.Handover) error
	Cancel(time.Time, *procedure.UE, procedure.Cause) error
	TransferStatus(time.Time, *procedure.UE, procedure.Status) error
	Accept(time.Time, *procedure.Plan) error
	Refuse(time.Time, *procedure.UE, procedure.Cause) error
	Arrived(time.Time, *procedure.UE) error
	Suspend(time.Time, *procedure.UE, uint64, uint32) error
	Resume(time.Time, *procedure.UE, uint64, uint16) error
	Retrieve(time.Time, procedure.Retrieval) (*procedure.UE, error)
	HandOut(time.Time, *procedure.UE, []byte) error
	Keep(time.Time, *procedure.UE, []byte) error
}

// coreNode is what the simulator calls of a [node.Core].
type coreNode interface {
	holder
	Answer(time.Time, *procedure.SessionRequest, procedure.SessionAnswer) error
	Relocate(time.Time, procedure.Peer, procedure.Relocation) error
}

// Config returns the configuration of the node at a place among the network's names.
func Config(n *script.Network, place int) procedure.Config {
	if place < len(n.RAN) {
		return n.RAN[place].Config
	}
	c := n.Core[place-len(n.RAN)]
	return procedure.Config{MaxPending: c.MaxPending, Timers: c.Timers,
		GUAMI: ie.GUAMI{PLMN: n.RAN[0].Cells[0].PLMNs[0], Region: 1, Set: uint16(place - len(n.RAN) + 1)}}
}

// build makes the stations and the links between them.
func (w *world) build(n *script.Network) error {
	own := map[int]Own{}
	for _, o := range w.Own {
		place := n.Index(o.Name)
		if _, twice := own[place]; twice || place < 0 || o.Node == nil {
			return fmt.Errorf("own node %q: want a Node and, once each, a name among %q", o.Name, n.Names())
		}
		own[place] = o
	}
	for place, name := range n.Names() {
		s := &station{name: name, address: netip.AddrFrom4([4]byte{192, 0, 2, byte(place + 1)}), host: own[place].Host,
			links: map[procedure.Peer]*link{}, contexts: map[*procedure.UE]*context{}}
		config := Config(n, place)
		config.TraceTimers = w.Ladder || w.Trace
		var err error
		if place < len(n.RAN) {
			err = s.becomeRAN(config, own[place].Node)
		} else {
			err = s.becomeCore(n.Core[place-len(n.RAN)].Type, config, own[place].Node)
		}
		if err != nil {
			return fmt.Errorf("node %s: %w", name, err)
		}
		w.stations = append(w.stations, s)
	}
	for i := range n.RAN {
		s, core := w.stations[i], w.stations[n.Index(n.RAN[i].Core)]
		s.parent, core.cells = core, append(core.cells, s.cells...)
	}
	for i, from := range w.stations {
		for j, to := range w.stations {
			if n.Linked(i, j) {
				from.links[to.peer()] = w.newLink(from, to)
			}
		}
	}
	return nil
}

func (s *station) becomeRAN(config procedure.Config, n node.Node) (err error) {
	if n == nil {
		if n, err = node.NewRAN(config); err != nil {
			return err
		}
	}
	var fits bool
	if s.ran, fits = n.(ranNode); !fits {
		return fmt.Errorf("a %T lacks the methods of a *node.RAN", n)
	}
	s.node, s.cells, s.eps, s.crntis = s.ran, config.Neighbours(), config.Type == ie.ENB, map[uint16]bool{}
	return nil
}

// gatewayAddress is that of every UPF and S-GW.
var gatewayAddress = ie.MustParseAddress("203.0.113.1")

func (s *station) becomeCore(t script.CoreType, config procedure.Config, n node.Node) (err error) {
	create := node.NewAMF
	if s.eps, s.guami, s.gateway = t == script.MME, config.GUAMI, (&ng.SMF{Address: gatewayAddress}); s.eps {
		create, s.gateway = node.NewMME, &s1.SGW{Address: gatewayAddress}
	}
	if n == nil {
		if n, err = create(config); err != nil {
			return err
		}
	}
	var fits bool
	if s.core, fits = n.(coreNode); !fits {
		return fmt.Errorf("a %T lacks the methods of a *node.Core", n)
	}
	s.node = s.core
	return nil
}

// connect brings up every link that is down.
func (w *world) connect() error {
	for _, from := range w.stations {
		for _, to := range w.stations {
			l := from.links[to.peer()]
			if l == nil || l.up {
				continue
			}
			if err := from.node.Connect(l.description()); err != nil {
				return fmt.Errorf("node %s: %w", from.name, err)
			}
			l.up = true
		}
	}
	return nil
}
