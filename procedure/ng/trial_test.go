package ng_test

import (
	"cmp"
	"encoding"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/s1ap"
)

// trial is one handover, from A to B unless it says otherwise, and what makes it differ from the usual one.
type trial struct {
	from, to procedure.Peer
	// target changes the target's configuration, ue the context at the source and
	// its core, and decision what the source's host asks for.
	target   func(*procedure.Config)
	ue       func(*procedure.UE)
	decision func(*procedure.Handover)
	// wire changes messages on their way.
	wire func(ie.Message)
	// host changes the target's plan, after it has been filled in.
	host func(*procedure.Plan)
}

// The other routes.
var (
	overS1 = trial{from: tn.E, to: tn.F}
	toEPS  = trial{to: tn.E}
	to5GS  = trial{from: tn.E}
)

// network is a test network with the contexts of the trial's UE.
type network struct {
	*tn.Net
	trial
	t                *testing.T
	atSource, atCore *procedure.UE
}

func apply[T any](change func(T), value T) {
	if change != nil {
		change(value)
	}
}

// on returns a change to the messages of one type.
func on[M ie.Message](change func(M)) func(ie.Message) {
	return func(message ie.Message) {
		if m, ok := message.(M); ok {
			change(m)
		}
	}
}

// attach returns the network before the handover.
func (tr trial) attach(t *testing.T) *network {
	t.Helper()
	tr.from, tr.to = cmp.Or(tr.from, tn.A), cmp.Or(tr.to, tn.B)
	n := &network{trial: tr, t: t, Net: tn.New(t, tn.With(tr.to, func(c *procedure.Config) { apply(tr.target, c) }))}
	n.Slow[tr.to] = true
	n.atSource, n.atCore = n.Attach(tr.from, 1, func(ue *procedure.UE) { apply(tr.ue, ue) })
	return n
}

// prepared returns the network once the source has its answer.
func (tr trial) prepared(t *testing.T) *network {
	t.Helper()
	return tr.attach(t).prepare()
}

func (n *network) begin() error {
	h := procedure.Handover{Target: n.RAN[n.to].Config().Neighbours()[0], RRC: tn.RRC}
	apply(n.decision, &h)
	return n.RAN[n.from].Handover(n.Now, n.atSource, h)
}

func (n *network) prepare() *network {
	n.t.Helper()
	before := len(tn.Events[*procedure.Plan](n.Net, n.to))
	require.NoError(n.t, n.begin())
	n.deliver()
	for _, plan := range tn.Events[*procedure.Plan](n.Net, n.to)[before:] {
		n.RAN[n.to].Admission().Fill(plan)
		apply(n.host, plan)
		require.NoError(n.t, n.RAN[n.to].Accept(n.Now, plan))
		n.deliver()
	}
	return n
}

// complete lets the UE arrive, and returns its contexts at the target and at the target's core.
func (n *network) complete() (atTarget, atCore *procedure.UE) {
	n.t.Helper()
	atTarget = n.Arrive(n.to)
	n.deliver()
	return atTarget, n.Core[tn.CoreOf(n.to)].UE(atTarget.CoreID)
}

func (n *network) deliver() {
	n.t.Helper()
	for flights := n.InFlight(); len(flights) > 0; flights = n.InFlight() {
		if f := n.Take(flights[0].Name); f.Message == nil || n.wire == nil {
			n.Deliver(f)
		} else {
			n.wire(f.Message)
			n.Inject(f.From, f.To, f.Message)
		}
	}
}

func (n *network) plan() *procedure.Plan {
	n.t.Helper()
	return tn.Last[*procedure.Plan](n.Net, n.to)
}

// told returns what the source's host has been told of the target's answer.
func (n *network) told() *procedure.Prepared {
	n.t.Helper()
	return tn.Last[*procedure.Prepared](n.Net, n.from)
}

// admitted returns the transfer of a session in the target's acknowledge.
func (n *network) admitted(session ngap.PDUSessionID) *ngap.HandoverRequestAcknowledgeTransfer {
	n.t.Helper()
	list := tn.Sent[*ngap.HandoverRequestAcknowledge](n.Net).PDUSessionResourceAdmittedList
	i := slices.IndexFunc(list, func(item ngap.PDUSessionResourceAdmittedItem) bool { return item.PDUSessionID == session })
	require.GreaterOrEqual(n.t, i, 0, "session %d is not admitted", session)
	return get(n.t, list[i].HandoverRequestAcknowledgeTransfer)
}

func get[T ngap.Transfer](t *testing.T, holder ngap.Containing[T]) *T {
	t.Helper()
	transfer, err := holder.Get()
	require.NoError(t, err)
	return transfer
}

type unmarshaler[T any] interface {
	*T
	encoding.BinaryUnmarshaler
}

func unpack[T any, P unmarshaler[T]](t *testing.T, container []byte) P {
	t.Helper()
	value := P(new(T))
	require.NoError(t, value.UnmarshalBinary(container))
	return value
}

func pack(t *testing.T, value encoding.BinaryMarshaler) []byte {
	t.Helper()
	octets, err := value.MarshalBinary()
	require.NoError(t, err)
	return octets
}

type (
	sourceContainer  = ngap.SourceNGRANNodeToTargetNGRANNodeTransparentContainer
	targetContainer  = ngap.TargetNGRANNodeToSourceNGRANNodeTransparentContainer
	failureContainer = ngap.TargetNGRANNodeToSourceNGRANNodeFailureTransparentContainer
	eNBContainer     = s1ap.SourceeNBToTargeteNBTransparentContainer
)

// inContainer returns a change to the source's container as the target gets it.
func inContainer(t *testing.T, change func(*sourceContainer)) func(ie.Message) {
	return on(func(m *ngap.HandoverRequest) {
		c := unpack[sourceContainer](t, m.SourceToTargetTransparentContainer)
		change(c)
		m.SourceToTargetTransparentContainer = pack(t, c)
	})
}

// inSetup returns a change to the first session's transfer as the target gets it.
func inSetup(t *testing.T, change func(*ngap.PDUSessionResourceSetupRequestTransfer)) func(ie.Message) {
	return on(func(m *ngap.HandoverRequest) {
		holder := &m.PDUSessionResourceSetupListHOReq[0].HandoverRequestTransfer
		*holder = ngap.Contain(get(t, *holder))
		change(holder.Value)
	})
}

var (
	otherPLMN = ie.MustParsePLMN("002-02")
	thirdPLMN = ie.MustParsePLMN("003-03")
	elsewhere = ie.MustParseAddress("198.51.100.1")
)

// tunnel returns one that no node of the network allocates.
func tunnel(teid ie.TEID) ie.Tunnel { return ie.Tunnel{Address: elsewhere, TEID: teid} }

func endpoint(t ie.Tunnel) *ngap.UPTransportLayerInformation {
	return new(ngap.NewUPTransportLayerInformation(t))
}

func sessionIDs(ue *procedure.UE) (ids []uint8) {
	for _, s := range ue.Sessions {
		ids = append(ids, s.ID)
	}
	return ids
}

func direct(h *procedure.Handover) { h.DirectPath = true }

func asNgENB(c *procedure.Config) { c.Type = ie.NgENB }

func asCAGCell(c *procedure.Config) { c.Cells[0].CAGs = []uint32{17, 18} }

func restrictedBy(list ngap.MobilityRestrictionList) func(*procedure.UE) {
	list.ServingPLMN = cmp.Or(list.ServingPLMN, tn.PLMN)
	return func(ue *procedure.UE) { ue.FiveGS.Restrictions = &list }
}

func memberOf(plmn ie.PLMN, cag ngap.CAGID, only bool) func(*procedure.UE) {
	item := ngap.AllowedPNINPNItem{PLMNIdentity: plmn, AllowedCAGListPerPLMN: []ngap.CAGID{cag}, PNINPNRestricted: ngap.AllowedPNINPNItemPNINPNRestrictedNotRestricted}
	if only {
		item.PNINPNRestricted = ngap.AllowedPNINPNItemPNINPNRestrictedRestricted
	}
	return restrictedBy(ngap.MobilityRestrictionList{NPNMobilityInformation: &ngap.NPNMobilityInformation{
		PNINPNMobilityInformation: &ngap.PNINPNMobilityInformation{AllowedPNINPIList: ngap.AllowedPNINPNList{item}}}})
}

func inSNPN(nid ngap.NID) func(*procedure.UE) {
	return restrictedBy(ngap.MobilityRestrictionList{NPNMobilityInformation: &ngap.NPNMobilityInformation{
		SNPNMobilityInformation: &ngap.SNPNMobilityInformation{ServingNID: nid}}})
}

// partlyAllowed returns the slices from one SST to another.
func partlyAllowed(first, last ie.SST) (list ngap.PartiallyAllowedNSSAI) {
	for sst := first; sst <= last; sst++ {
		list = append(list, ngap.PartiallyAllowedNSSAIItem{SNSSAI: ngap.NewSNSSAI(ie.SNSSAI{SST: sst})})
	}
	return list
}
