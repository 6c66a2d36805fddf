// Package s1 holds the machines of S1 handover (TS 36.413 8.4), one for each
// side and each for one UE: [StartSource], [StartTarget] and [NewCore]. They also
// serve handover to and from 5GS, and work as those of package ng do.
//
// An E-RAB is a [procedure.Session] with one flow, whose FiveQI is the QCI.
package s1
