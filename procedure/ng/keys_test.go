package ng_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/procedure"
	tn "github.com/handover/handover/procedure/internal/testnet"
	"github.com/handover/handover/procedure/keys"
	"github.com/handover/handover/s1ap"
)

var newChain = keys.NewChain(keys.FiveGS, ie.Key{9}, 4)

// rekeyed puts a new KAMF in place, as an AMF's host does.
func rekeyed(nas []byte) func(*procedure.UE) {
	return func(ue *procedure.UE) { ue.Security.Chain, ue.Security.Rekeyed = newChain, nas }
}

func TestTargetDerivesItsKeyFromAFreshNextHop(t *testing.T) {
	for name, c := range map[string]struct {
		trial
		derive func(ie.Key, uint16, uint32) ie.Key
	}{
		"gNB":       {trial{}, keys.KgNBStar},
		"ng-eNB":    {trial{target: asNgENB}, keys.KngENBStar},
		"eNB":       {overS1, keys.KeNBStar},
		"other AMF": {trial{to: tn.D}, keys.KgNBStar},
	} {
		t.Run(name, func(t *testing.T) {
			n := c.attach(t)
			next, cell := n.atCore.Security.Chain.Next(), tn.Cell(n.to)
			atTarget, atCore := n.prepare().complete()
			assert.Equal(t, c.derive(next.NH, cell.PCI, cell.ARFCN), atTarget.Security.Key)
			assert.Equal(t, uint8(1), atTarget.Security.NCC)
			assert.Zero(t, atTarget.Security.NextHop)
			assert.Equal(t, next, atCore.Security.Chain)
			assert.False(t, n.plan().NewSecurityContext)
			assert.Nil(t, n.plan().NAS)
		})
	}
}

func TestANewKAMFStartsAtNCCZero(t *testing.T) {
	for _, to := range []procedure.Peer{tn.B, tn.D} {
		for _, nas := range [][]byte{{1, 2, 3}, {}} {
			n, cell := trial{to: to, ue: rekeyed(nas)}.prepared(t), tn.Cell(to)
			assert.True(t, n.plan().NewSecurityContext)
			assert.ElementsMatch(t, nas, n.plan().NAS)
			atTarget, atCore := n.complete()
			assert.Equal(t, keys.KgNBStar(newChain.NH, cell.PCI, cell.ARFCN), atTarget.Security.Key)
			assert.Zero(t, atTarget.Security.NCC)
			assert.Equal(t, newChain.Next(), atCore.Security.Chain)
			assert.Nil(t, atCore.Security.Rekeyed)
		}
	}
}

func TestNewNASAlgorithmsAloneAreNoNewSecurityContext(t *testing.T) {
	n := trial{to: tn.D}.attach(t)
	next := n.atCore.Security.Chain.Next()
	n.Slow[tn.D] = false
	require.NoError(t, n.begin())
	n.Step("HandoverRequired")
	n.InFlight()[0].Relocation.(*procedure.RelocationRequest).NAS = []byte{1, 2, 3}
	n.deliver()
	assert.Equal(t, []byte{1, 2, 3}, n.plan().NAS)
	assert.False(t, n.plan().NewSecurityContext)
	_, atCore := n.complete()
	assert.Equal(t, next, atCore.Security.Chain)
}

func TestKeysAreMappedForEPS(t *testing.T) {
	n, cell := toEPS.attach(t), tn.Cell(tn.E)
	n.atCore.Security.DownlinkCount = 0x1234
	native := n.atCore.Security.Chain
	mapped := native.ToEPS(0x1234)
	n.prepare()
	assert.Equal(t, s1ap.SecurityContext{NextHopChainingCount: 2, NextHopParameter: mapped.NH}, tn.Sent[*s1ap.HandoverRequest](n.Net).SecurityContext)
	assert.Equal(t, []byte{0x34}, n.told().NAS)
	assert.Equal(t, uint32(0x1235), n.atCore.Security.DownlinkCount)
	assert.Equal(t, native, n.atCore.Security.Chain, "the UE may yet stay")
	atTarget, atCore := n.complete()
	assert.Equal(t, keys.KeNBStar(mapped.NH, cell.PCI, cell.ARFCN), atTarget.Security.Key)
	assert.Equal(t, mapped, atCore.Security.Chain)
}

func TestKeysAreMappedFor5GS(t *testing.T) {
	n, cell := to5GS.attach(t), tn.Cell(tn.B)
	n.atCore.Security.Capabilities.NRCiphering, n.atCore.Security.Capabilities.NRIntegrity = 0, 0
	mapped := n.atCore.Security.Chain.Next().To5GS()
	m := tn.Sent[*ngap.HandoverRequest](n.prepare().Net)
	assert.Equal(t, ngap.SecurityContext{NextHopNH: mapped.NH}, m.SecurityContext)
	assert.True(t, n.plan().NewSecurityContext)
	assert.Len(t, n.plan().NAS, 8)
	assert.Equal(t, ie.AlgorithmsOf(ie.NEA1, ie.NEA2), m.UESecurityCapabilities.Value().NRCiphering)
	assert.Equal(t, ie.AlgorithmsOf(ie.NIA1, ie.NIA2), m.UESecurityCapabilities.Value().NRIntegrity)
	atTarget, atCore := n.complete()
	assert.Equal(t, keys.KgNBStar(mapped.NH, cell.PCI, cell.ARFCN), atTarget.Security.Key)
	assert.Equal(t, mapped.Next(), atCore.Security.Chain)
}
