package testnet

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/procedure"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/procedure/ng"
	"github.com/handover/handover/procedure/node"
	"github.com/handover/handover/procedure/s1"
)

// Flight is a message on its way: a PDU, or a relocation between core nodes.
type Flight struct {
	From, To   procedure.Peer
	Name       string
	PDU        []byte
	Message    ie.Message // decoded from PDU
	Relocation procedure.Relocation
}

// Net is all the nodes, with hosts that accept plans and answer for the gateways
// at once. Nothing is delivered, and no UE arrives, until the test says so. Its
// methods first collect the effects of whatever the test has called on a node.
type Net struct {
	Now  time.Time
	RAN  map[procedure.Peer]*node.RAN
	Core map[procedure.Peer]*node.Core
	// Slow names the nodes whose hosts leave the answering to the test.
	Slow map[procedure.Peer]bool
	// SMF and SGW forward indirectly, unless the test clears their addresses.
	SMF ng.SMF
	SGW s1.SGW
	// Observe, if set, sees every effect.
	Observe func(procedure.Effect)

	t        testing.TB
	inFlight []Flight
	sent     []Flight
	cut      [][2]procedure.Peer
	events   map[procedure.Peer][]procedure.Effect
}

var (
	rans  = []procedure.Peer{A, B, C, D, E, F}
	cores = []procedure.Peer{AMF, AMF2, MME}
)

// With returns an option of [New] that changes one node's configuration.
func With(peer procedure.Peer, change func(*procedure.Config)) func(procedure.Peer, *procedure.Config) {
	return func(p procedure.Peer, c *procedure.Config) {
		if p == peer {
			change(c)
		}
	}
}

// New returns a network with no UEs.
func New(t testing.TB, options ...func(procedure.Peer, *procedure.Config)) *Net {
	n := &Net{t: t, Now: Start, RAN: map[procedure.Peer]*node.RAN{}, Core: map[procedure.Peer]*node.Core{}, Slow: map[procedure.Peer]bool{},
		events: map[procedure.Peer][]procedure.Effect{}, SMF: ng.SMF{Address: Gateway}, SGW: s1.SGW{Address: Gateway}}
	configure := func(p procedure.Peer, c procedure.Config) procedure.Config {
		for _, option := range options {
			option(p, &c)
		}
		return c
	}
	var err error
	for _, p := range rans {
		n.RAN[p], err = node.NewRAN(configure(p, Config(p)))
		require.NoError(t, err)
	}
	for _, p := range cores {
		if p == MME {
			n.Core[p], err = node.NewMME(configure(p, procedure.Config{}))
		} else {
			n.Core[p], err = node.NewAMF(configure(p, procedure.Config{GUAMI: GUAMI}))
		}
		require.NoError(t, err)
	}
	n.connect()
	return n
}

func (n *Net) connect() {
	served := map[procedure.Peer][]ie.NodeID{}
	for _, p := range rans {
		core, id := CoreOf(p), n.RAN[p].Config().Neighbours()[0].Node
		served[core] = append(served[core], id)
		require.NoError(n.t, n.RAN[p].Connect(node.Link{Peer: core, Protocol: protocolBetween(p, core)}))
		require.NoError(n.t, n.Core[core].Connect(node.Link{Peer: p, Protocol: protocolBetween(p, core), Nodes: []ie.NodeID{id}}))
		for _, other := range rans {
			if other != p && core == AMF && CoreOf(other) == AMF {
				require.NoError(n.t, n.RAN[p].Connect(node.Link{Peer: other, Protocol: ie.XnAP, Cells: n.RAN[other].Config().Neighbours()}))
			}
		}
	}
	for _, p := range cores {
		for _, other := range cores {
			if other != p {
				require.NoError(n.t, n.Core[p].Connect(node.Link{Peer: other, Nodes: served[other]}))
			}
		}
	}
}

func protocolBetween(a, b procedure.Peer) ie.Protocol {
	switch {
	case a == MME || b == MME:
		return ie.S1AP
	case slices.Contains(cores, a) || slices.Contains(cores, b):
		return ie.NGAP
	}
	return ie.XnAP
}

// Node returns any node.
func (n *Net) Node(p procedure.Peer) node.Node {
	if ran := n.RAN[p]; ran != nil {
		return ran
	}
	return n.Core[p]
}

// Attach adds a [UE], after the changes, to a RAN node and its core, and returns the context of each.
func (n *Net) Attach(ran procedure.Peer, id uint32, changes ...func(*procedure.UE)) (atRAN, atCore *procedure.UE) {
	n.t.Helper()
	atRAN = UE(ran, id)
	for _, change := range changes {
		change(atRAN)
	}
	atCore = atRAN.Clone()
	atCore.Peer, atCore.Security.Key, atRAN.Security.Chain = ran, ie.Key{}, keys.Chain{}
	require.NoError(n.t, n.RAN[ran].Add(atRAN))
	require.NoError(n.t, n.Core[CoreOf(ran)].Add(atCore))
	return atRAN, atCore
}

// Start starts a handover at a RAN node.
func (n *Net) Start(ran procedure.Peer, ue *procedure.UE, h procedure.Handover) {
	n.t.Helper()
	require.NoError(n.t, n.RAN[ran].Handover(n.Now, ue, h))
	n.collect()
}

// Arrive lets the UE of a node's last plan arrive, and returns its context.
func (n *Net) Arrive(ran procedure.Peer) *procedure.UE {
	n.t.Helper()
	ue := Last[*procedure.Plan](n, ran).UE
	require.NoError(n.t, n.RAN[ran].Arrived(n.Now, ue))
	n.collect()
	return ue
}

// Move runs a whole handover, and returns the context at the target.
func (n *Net) Move(from, to procedure.Peer, ue *procedure.UE, h procedure.Handover) *procedure.UE {
	n.t.Helper()
	n.Start(from, ue, h)
	n.Run()
	defer n.Run()
	return n.Arrive(to)
}

func (n *Net) collect() {
	n.t.Helper()
	for _, p := range slices.Concat(rans, cores) {
		effects := n.Node(p).Effects()
		switch {
		case n.Slow[p]:
		case n.RAN[p] != nil:
			effects = n.RAN[p].AutoAccept(n.Now)
		case p == MME:
			effects = n.Core[p].AutoAnswer(n.Now, &n.SGW)
		default:
			effects = n.Core[p].AutoAnswer(n.Now, &n.SMF)
		}
		for effect := range effects {
			n.record(p, effect)
		}
	}
}

func (n *Net) record(p procedure.Peer, effect procedure.Effect) {
	n.t.Helper()
	if n.Observe != nil {
		n.Observe(effect)
	}
	var f Flight
	switch e := effect.(type) {
	case *procedure.Send:
		m, err := codec.For(e.Message.Header().Protocol).Decode(e.PDU)
		require.NoError(n.t, err)
		f = Flight{From: p, To: e.Peer, Name: m.MessageName(), PDU: e.PDU, Message: m}
	case *procedure.HandOff:
		if r, ok := e.Message.(*procedure.RelocationRequest); ok && r.From == keys.EPS {
			r.NAS = make([]byte, 8)
		}
		f = Flight{From: p, To: e.Peer, Name: e.Message.String(), Relocation: e.Message}
	default:
		n.events[p] = append(n.events[p], effect)
		return
	}
	require.False(n.t, n.isCut(f), "%s sends %s to a lost peer", p, f.Name)
	n.inFlight, n.sent = append(n.inFlight, f), append(n.sent, f)
}

// InFlight returns the messages on their way, oldest first.
func (n *Net) InFlight() []Flight {
	n.collect()
	return slices.Clone(n.inFlight)
}

// Take removes the oldest message of that name from the network, and returns it.
func (n *Net) Take(name string) Flight {
	n.t.Helper()
	i := slices.IndexFunc(n.InFlight(), func(f Flight) bool { return f.Name == name })
	require.GreaterOrEqual(n.t, i, 0, "no %s is on its way; sent so far: %v", name, n.Names())
	return n.TakeAt(i)
}

// TakeAt removes one of [Net.InFlight] from the network, and returns it.
func (n *Net) TakeAt(i int) Flight {
	f := n.InFlight()[i]
	n.inFlight = slices.Delete(n.inFlight, i, i+1)
	return f
}

// Deliver gives a message to its receiver.
func (n *Net) Deliver(f Flight) {
	n.t.Helper()
	if f.Relocation != nil {
		require.NoError(n.t, n.Core[f.To].Relocate(n.Now, f.From, f.Relocation))
	} else {
		require.NoError(n.t, n.Node(f.To).Receive(n.Now, f.From, f.PDU))
	}
	n.collect()
}

// Cut ends the association between two nodes, with all that is on its way, and tells both.
func (n *Net) Cut(a, b procedure.Peer) {
	n.cut = append(n.cut, [2]procedure.Peer{a, b}, [2]procedure.Peer{b, a})
	n.inFlight = slices.DeleteFunc(n.InFlight(), n.isCut)
	n.Node(a).PeerLost(n.Now, b)
	n.Node(b).PeerLost(n.Now, a)
	n.collect()
}

func (n *Net) isCut(f Flight) bool { return slices.Contains(n.cut, [2]procedure.Peer{f.From, f.To}) }

// Inject delivers a message that the test has built or changed.
func (n *Net) Inject(from, to procedure.Peer, m ie.Message) {
	n.t.Helper()
	pdu, err := m.AppendBinary(nil)
	require.NoError(n.t, err)
	n.Deliver(Flight{From: from, To: to, PDU: pdu})
}

// Step delivers the oldest message of each name in turn.
func (n *Net) Step(names ...string) {
	n.t.Helper()
	for _, name := range names {
		n.Deliver(n.Take(name))
	}
}

// Run delivers messages, oldest first, until there are none.
func (n *Net) Run() {
	n.t.Helper()
	for steps := 0; len(n.InFlight()) > 0; steps++ {
		require.Less(n.t, steps, 1000, "the nodes keep talking")
		n.Step(n.inFlight[0].Name)
	}
}

// Wait moves the clock on and lets timers expire. It delivers nothing.
func (n *Net) Wait(d time.Duration) {
	n.Now = n.Now.Add(d)
	for _, p := range slices.Concat(rans, cores) {
		n.Node(p).Advance(n.Now)
	}
	n.collect()
}

// Finish delivers everything and lets every timer run out, each at its time.
func (n *Net) Finish() {
	n.t.Helper()
	for {
		n.Run()
		var next time.Time
		for _, p := range slices.Concat(rans, cores) {
			if deadline, ok := n.Node(p).Deadline(); ok && (next.IsZero() || deadline.Before(next)) {
				next = deadline
			}
		}
		if next.IsZero() {
			return
		}
		n.Wait(next.Sub(n.Now))
	}
}

// Holders finishes, and returns the name of a node for each context that it still
// holds. It then removes those, and fails the test if anything else is left.
func (n *Net) Holders() (holders []procedure.Peer) {
	n.t.Helper()
	n.Finish()
	for _, p := range slices.Concat(rans, cores) {
		holders = append(holders, slices.Repeat([]procedure.Peer{p}, n.Empty(p))...)
		require.Zero(n.t, n.Node(p).Usage(), "what %s holds without a UE", p)
	}
	return holders
}

// Empty removes every context from a node, and returns how many there were.
func (n *Net) Empty(p procedure.Peer) int {
	n.t.Helper()
	ues := n.Node(p).UEs()
	for _, ue := range ues {
		require.NoError(n.t, n.Node(p).Remove(n.Now, ue, procedure.CauseNormalRelease))
	}
	return len(ues)
}

// Names returns the names of all the messages sent so far.
func (n *Net) Names() (names []string) {
	n.collect()
	for _, f := range n.sent {
		names = append(names, f.Name)
	}
	return names
}

// Flights returns the messages of that name sent so far.
func (n *Net) Flights(name string) []Flight {
	n.collect()
	return slices.DeleteFunc(slices.Clone(n.sent), func(f Flight) bool { return f.Name != name })
}

// Outcomes returns what a node's host has been told by [procedure.Ended].
func (n *Net) Outcomes(p procedure.Peer) (outcomes []procedure.Outcome) {
	for _, e := range Events[*procedure.Ended](n, p) {
		outcomes = append(outcomes, e.Outcome)
	}
	return outcomes
}

// Sent returns the last message of a type that any node has sent, as its receiver decodes it.
func Sent[M ie.Message](n *Net) (m M) {
	n.t.Helper()
	n.collect()
	for _, f := range slices.Backward(n.sent) {
		if m, ok := f.Message.(M); ok {
			return m
		}
	}
	require.Failf(n.t, "not sent", "no %T among %v", m, n.Names())
	return m
}

// Events returns the events of a type that a node's host has had.
func Events[E procedure.Effect](n *Net, p procedure.Peer) (events []E) {
	n.collect()
	for _, effect := range n.events[p] {
		if e, ok := effect.(E); ok {
			events = append(events, e)
		}
	}
	return events
}

// Last returns the last of [Events].
func Last[E procedure.Effect](n *Net, p procedure.Peer) (e E) {
	n.t.Helper()
	events := Events[E](n, p)
	require.NotEmpty(n.t, events, "%s has had no %T, but %v", p, e, n.events[p])
	return events[len(events)-1]
}
