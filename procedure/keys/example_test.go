package keys_test

import (
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/procedure/keys"
)

// In an NG handover the target and the UE reach the same key, though only the
// NCC goes over the air.
func ExampleChain() {
	const pci, arfcn = 11, 632628
	kamf := ie.Key{1, 2, 3}

	amf := keys.NewChain(keys.FiveGS, kamf, 0).Next().Next()
	atTarget := keys.KgNBStar(amf.NH, pci, arfcn)

	ue := keys.NewChain(keys.FiveGS, kamf, 0)
	for ue.NCC != amf.NCC {
		ue = ue.Next()
	}
	atUE := keys.KgNBStar(ue.NH, pci, arfcn)

	fmt.Println(amf.NCC, atTarget, atTarget == atUE)
	// Output: 2 [key] true
}

func ExampleChain_ToEPS() {
	const downlinkCount = 7
	mapped := keys.NewChain(keys.FiveGS, ie.Key{1, 2, 3}, 0).ToEPS(downlinkCount)
	fmt.Println(mapped.System == keys.EPS, mapped.NCC)
	// Output: true 2
}

// A token is good for one target cell only.
func ExampleVerifyShortMAC() {
	kgnb := keys.KgNB(ie.Key{1, 2, 3}, 0)
	krrcint := keys.AlgorithmKey(keys.FiveGS, kgnb, keys.RRCIntegrity, uint8(ie.NIA2))

	in := keys.MACInput{SourcePCI: 11, TargetCell: 0x4001, SourceCRNTI: 0x4601}
	mac, err := keys.ShortMAC(ie.NIA2, krrcint, in)
	if err != nil {
		panic(err)
	}
	fmt.Println(keys.VerifyShortMAC(ie.NIA2, krrcint, in, mac))

	in.TargetCell = 0x4002
	fmt.Println(keys.VerifyShortMAC(ie.NIA2, krrcint, in, mac))
	// Output:
	// true
	// false
}
