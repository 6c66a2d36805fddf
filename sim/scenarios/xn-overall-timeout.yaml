description: The UE never arrives, so TXnRELOCoverall expires
ran:
  - name: source
  - name: target
steps:
  - xn-handover: target
    expect: timed-out
    cause: xn-overall-expiry
faults:
  - drop: RRCReconfigurationComplete
