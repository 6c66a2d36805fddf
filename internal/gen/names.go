package gen

import (
	"regexp"
	"strings"

	"github.com/handover/handover/internal/codec"
)

// initialisms are raised where they are a whole part of a name, in lower case.
// Adding a word that an existing name contains would rename it.
var initialisms = func() map[string]string {
	m := map[string]string{"intra5gs": "Intra5GS", "fivegs": "FiveGS", "intralte": "IntraLTE", "ltetoutran": "LTEToUTRAN",
		"ltetogeran": "LTEToGERAN", "utrantolte": "UTRANToLTE", "gerantolte": "GERANToLTE", "ipv4v6": "IPv4v6"}
	for _, word := range strings.Fields(`3GPP 5GC 5GS AIoT AMF CAG CHO CN CP CPAC CPC CS CSG DAPS DL DRB ECGI EMF eNB EPC EPS
		EUTRA EUTRAN GBR GERAN gNB GNSS GTP GTPU HFN HO IAB ID IMS IP IPv4 IPv6 LTE MBS MBSFN MCS MDT MME MN MO MPS MT NAS NBIoT NCC
		NG NGAP NGRAN NPN NR NTP OM PCI PDCP PDU PLMN PS PTP QFI QoE QoS RAN RAT RLC RNA RRC RSN SCG SD SDT SN SSB SST TAC TAI TAU TEID TNL
		UE UEs UL UTRA UTRAN`) {
		m[strings.ToLower(word)] = strings.ToUpper(word[:1]) + word[1:]
	}
	return m
}()

// goName drops the hyphens of an ASN.1 name and gives each part a capital.
func goName(asnName string) string {
	var name strings.Builder
	for part := range strings.SplitSeq(asnName, "-") {
		if raised, ok := initialisms[part]; ok {
			name.WriteString(raised)
		} else {
			name.WriteString(strings.ToUpper(part[:1]) + part[1:])
		}
	}
	return name.String()
}

// renamed settles the names that the rule would give twice. The key is the
// protocol, then the ASN.1 type, then the component or value if it is one's.
var renamed = map[string]string{
	"s1ap ECGI-List": "ECGIListOfAggressors",
	"xnap NBIoT-UL-DL-AlignmentOffset khz-7dot5": "NBIoTULDLAlignmentOffsetKhzMinus7dot5",
}

// sharedType is a type of package ie that stands for an ASN.1 type.
type sharedType struct {
	expr string
	kind codec.Kind
}

var (
	plmn = sharedType{"ie.PLMN", codec.OctetArray}
	tac  = sharedType{"ie.TAC", codec.OctetNumber}
	sst  = sharedType{"ie.SST", codec.OctetNumber}
	sd   = sharedType{"ie.SD", codec.OctetNumber}
)

// sharedTypes is by ASN.1 type, or by type and component. Every BIT STRING of
// 256 bits is an ie.Key besides.
var sharedTypes = map[string]sharedType{
	"PLMNIdentity": plmn, "PLMN-Identity": plmn, "PLMNidentity": plmn,
	"TAC": tac, "EPS-TAC": tac, "FiveGSTAC": tac,
	"SST": sst, "S-NSSAI sst": sst, "SD": sd, "S-NSSAI sd": sd,
	"GTP-TEID":              {"ie.TEID", codec.OctetNumber},
	"TransportLayerAddress": {"ie.TransportAddress", codec.Address},
	"Criticality":           {"ie.Criticality", codec.Enumerated},
	"ProtocolIE-ID":         {"ie.ID", codec.Integer},
}

var sharedNumbers = map[string]string{"ie.TAC": "uint32", "ie.SST": "uint8", "ie.SD": "uint32", "ie.TEID": "uint32"}

// standsAlone matches the SEQUENCEs and CHOICEs that travel inside an OCTET
// STRING, of this protocol or another, without the ASN.1 saying so.
var standsAlone = regexp.MustCompile(`(Transfer|TransparentContainer)$|^(` +
	`LastVisited(NGRAN|EUTRAN|PS)CellInformation|MobilityRestrictionList|MDT-Configuration(-NR)?|IntersystemSONInformationReport)$`)
