description: The UE never arrives, so TNGRELOCoverall expires
ran:
  - name: source
  - name: target
steps:
  - handover: target
    expect: timed-out
    cause: overall-expiry
faults:
  - drop: RRCReconfigurationComplete
