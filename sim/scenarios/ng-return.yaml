description: The UE comes back to the source, which cancels and tries again
ran:
  - name: source
  - name: target
steps:
  - handover: target
    expect: cancelled
  - handover: target
    expect: completed
faults:
  - refuse: RRCReconfiguration
    nth: 1
