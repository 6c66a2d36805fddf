package inspect

import (
	"fmt"

	"github.com/handover/handover/ie"
	"github.com/handover/handover/internal/codec"
	"github.com/handover/handover/ngap"
	"github.com/handover/handover/s1ap"
)

// otherSystem is the protocol of a UTRAN or GERAN target, whose containers stay closed.
const otherSystem ie.Protocol = 0

// content is the type that an OCTET STRING holds, though the ASN.1 does not say so.
type content struct {
	protocol ie.Protocol
	name     string
}

// fixedContents go by the plain name of the OCTET STRING's type.
var fixedContents = map[string]content{
	"targettosourcefailuretransparentcontainer": {ie.NGAP, "TargetNGRANNode-ToSourceNGRANNode-FailureTransparentContainer"},
	"lastvisitedngrancellinformation":           {ie.NGAP, "LastVisitedNGRANCellInformation"},
	"lastvisitedpscellinformation":              {ie.NGAP, "LastVisitedPSCellInformation"},
	"lastvisitedeutrancellinformation":          {ie.S1AP, "LastVisitedEUTRANCellInformation"},
	"fivegcmobilityrestrictionlistcontainer":    {ie.NGAP, "MobilityRestrictionList"},
	"mdtconfigurationnr":                        {ie.NGAP, "MDT-Configuration-NR"},
}

// targetContents are in the protocol of the handover's target, whichever way
// they travel (TS 38.413 9.3.1.20 and 9.3.1.21).
var targetContents = map[string]map[ie.Protocol]string{
	"sourcetotargettransparentcontainer": {
		ie.NGAP: "SourceNGRANNode-ToTargetNGRANNode-TransparentContainer",
		ie.S1AP: "SourceeNB-ToTargeteNB-TransparentContainer",
	},
	"targettosourcetransparentcontainer": {
		ie.NGAP: "TargetNGRANNode-ToSourceNGRANNode-TransparentContainer",
		ie.S1AP: "TargeteNB-ToSourceeNB-TransparentContainer",
	},
}

// opener opens the containers of one value.
type opener struct {
	target   ie.Protocol
	warnings []string
}

func (o *opener) open(typeName string, octets []byte) (*codec.Package, codec.Value) {
	c, ok := fixedContents[plainName(typeName)]
	if !ok {
		c = content{o.target, targetContents[plainName(typeName)][o.target]}
	}
	if c.name == "" {
		return nil, nil
	}
	pkg := codec.For(c.protocol)
	v, err := Format{pkg, pkg.Named(c.name)}.decode(octets)
	if err != nil {
		o.warnings = append(o.warnings, fmt.Sprintf("%s is left as octets: %v", typeName, err))
		return nil, nil
	}
	o.warnings = append(o.warnings, pkg.Warnings(v)...)
	return pkg, v
}

// targetOf returns the protocol that the target of v's handover speaks with its core.
func targetOf(v codec.Value) ie.Protocol {
	switch m := v.(type) {
	case *ngap.HandoverRequired:
		switch id := m.TargetID; {
		case id.TargetRANNodeID != nil:
			return ie.NGAP
		case id.TargeteNBID != nil, id.TargetHomeENBID != nil:
			return ie.S1AP
		}
		return ngTargets[m.HandoverType]
	case *s1ap.HandoverRequired:
		switch id := m.TargetID; {
		case id.TargetgNgRanNodeID != nil:
			return ie.NGAP
		case id.TargeteNBID != nil:
			return ie.S1AP
		}
		return s1Targets[m.HandoverType]
	case *ngap.HandoverCommand:
		return ngTargets[m.HandoverType]
	case *s1ap.HandoverCommand:
		return s1Targets[m.HandoverType]
	case ie.Message: // to or from the target itself
		return m.Header().Protocol
	default:
		return otherSystem
	}
}

var (
	ngTargets = map[ngap.HandoverType]ie.Protocol{
		ngap.HandoverTypeIntra5GS:    ie.NGAP,
		ngap.HandoverTypeEPSTo5GS:    ie.NGAP,
		ngap.HandoverTypeFiveGSToEPS: ie.S1AP,
	}
	s1Targets = map[s1ap.HandoverType]ie.Protocol{
		s1ap.HandoverTypeIntraLTE:    ie.S1AP,
		s1ap.HandoverTypeUTRANToLTE:  ie.S1AP,
		s1ap.HandoverTypeGERANToLTE:  ie.S1AP,
		s1ap.HandoverTypeFiveGSToEPS: ie.S1AP,
		s1ap.HandoverTypeEPSTo5GS:    ie.NGAP,
	}
)
