package translate

import (
	"slices"

	"github.com/handover/handover/ngap"
	"github.com/handover/handover/xnap"
)

// NGAP tells all about a joined MBS session with its PDU session. XnAP has only
// the associated flows there, and the rest in the UE's list of MBS sessions.

const maxMBSSessionsOfUE = 256

// AddJoinedMBSSessions enters the MBS sessions that one PDU session has joined
// in the UE's list, which starts as the result of
// MBSActiveSessionInformationSourcetoTargetListToXn. Like append, it may change
// the list in place.
func AddJoinedMBSSessions(all xnap.MBSSessionInformationList, joined ngap.MBSSessionSetupRequestList) xnap.MBSSessionInformationList {
	for i := range joined {
		session := &joined[i]
		entry := findMBSSession(all, &session.MBSSessionID)
		if entry == nil {
			id, ok := xnMBSSessionID(&session.MBSSessionID)
			if !ok || len(all) >= maxMBSSessionsOfUE {
				continue
			}
			all = append(all, xnap.MBSSessionInformationItem{MBSSessionID: id})
			entry = &all[len(all)-1]
		}
		if entry.MBSAreaSessionID == nil {
			entry.MBSAreaSessionID = optional(session.MBSAreaSessionID, xnMBSAreaSessionID)
		}
		if entry.MBSAssistanceInformation == nil {
			entry.MBSAssistanceInformation = optional(session.MBSAssistanceInformation, xnMBSAssistanceInformation)
		}
	}
	return all
}

// JoinedMBSSessionsToNG is MBSSessionSetupRequestListToNG, completed with what
// the UE's list says about each session.
func JoinedMBSSessionsToNG(associated xnap.MBSSessionAssociatedInformation, all xnap.MBSSessionInformationList) ngap.MBSSessionSetupRequestList {
	joined := MBSSessionSetupRequestListToNG(associated)
	for i := range joined {
		session := &joined[i]
		if entry := findMBSSession(all, &session.MBSSessionID); entry != nil {
			session.MBSAreaSessionID = optional(entry.MBSAreaSessionID, ngMBSAreaSessionID)
			session.MBSAssistanceInformation = optional(entry.MBSAssistanceInformation, ngMBSAssistanceInformation)
		}
	}
	return joined
}

func findMBSSession(all xnap.MBSSessionInformationList, id *ngap.MBSSessionID) *xnap.MBSSessionInformationItem {
	i := slices.IndexFunc(all, func(entry xnap.MBSSessionInformationItem) bool {
		other := entry.MBSSessionID
		sameNetwork := id.NID == nil && other.NID == nil || id.NID != nil && is(other.NID, xnap.NID(*id.NID))
		return sameNetwork && other.TMGI == xnap.TMGI(id.TMGI)
	})
	if i < 0 {
		return nil
	}
	return &all[i]
}
