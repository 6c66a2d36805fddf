package procedure

import (
	"cmp"
	"math"
	"slices"
)

// reservation is what a UE takes of a cell's load.
type reservation struct {
	load  *BitRates
	rates BitRates
}

// mostRate keeps sums from overflowing. It is far above what any protocol has without extension.
const mostRate = math.MaxUint64 >> 20

func (r *BitRates) add(other BitRates) {
	r.Downlink += min(other.Downlink, mostRate)
	r.Uplink += min(other.Uplink, mostRate)
}

// fits reports whether more can be added to r within capacity.
func (r BitRates) fits(more BitRates, capacity uint64) bool {
	r.add(more)
	return r.Downlink <= capacity && r.Uplink <= capacity
}

// inForce returns the rates that the flow is guaranteed now.
func (f *Flow) inForce() BitRates {
	for _, alternative := range f.GBR.Alternatives {
		if f.Alternative != 0 && alternative.Index == f.Alternative {
			return alternative.Guaranteed
		}
	}
	return f.GBR.Guaranteed
}

// shareCapacity gives what the cell has left to the GBR flows, by ARP priority
// and then in the order of the request.
func (a *admission) shareCapacity(p *Plan) {
	if a.config.GBRCapacity == nil {
		return
	}
	type claim struct{ priority, session, flow uint8 }
	var claims []claim
	for i := range p.UE.Sessions {
		for _, f := range p.UE.Sessions[i].Flows {
			if f.GBR != nil {
				claims = append(claims, claim{f.ARP.Priority, p.UE.Sessions[i].ID, f.ID})
			}
		}
	}
	slices.SortStableFunc(claims, func(x, y claim) int { return cmp.Compare(x.priority, y.priority) })
	load, capacity := a.load(p.Cell.ID), *a.config.GBRCapacity
	for _, c := range claims {
		f := p.UE.Session(c.session).Flow(c.flow)
		if !load.fits(f.GBR.Guaranteed, capacity) {
			i := slices.IndexFunc(f.GBR.Alternatives, func(alt Alternative) bool { return load.fits(alt.Guaranteed, capacity) })
			if i < 0 || !f.GBR.Notify {
				p.RefuseFlow(c.session, c.flow, CauseNoRadioResources)
				continue
			}
			f.Alternative = f.GBR.Alternatives[i].Index
		}
		load.add(f.inForce())
	}
	p.dropLost()
}

// Reserve counts the UE's guaranteed rates against its cell, in place of what
// was counted for it before. It never refuses.
func (a *admission) Reserve(ue *UE) {
	a.Free(ue)
	var rates BitRates
	for i := range ue.Sessions {
		for j := range ue.Sessions[i].Flows {
			if f := &ue.Sessions[i].Flows[j]; f.GBR != nil {
				rates.add(f.inForce())
			}
		}
	}
	if rates == (BitRates{}) || ue.Suspension != nil || a.config.Cell(ue.Cell.Cell) == nil {
		return
	}
	load := a.loads[ue.Cell.Cell]
	if load == nil {
		load = new(BitRates)
		a.loads[ue.Cell.Cell] = load
	}
	load.Downlink += rates.Downlink
	load.Uplink += rates.Uplink
	ue.reserved = reservation{load, rates}
}

// Free gives back what was reserved for the UE.
func (a *admission) Free(ue *UE) {
	if r := ue.reserved; r.load != nil {
		r.load.Downlink -= r.rates.Downlink
		r.load.Uplink -= r.rates.Uplink
		ue.reserved = reservation{}
	}
}

func (a *admission) load(cell uint64) BitRates {
	if load := a.loads[cell]; load != nil {
		return *load
	}
	return BitRates{}
}
