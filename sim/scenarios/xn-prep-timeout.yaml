description: The acknowledge is lost, so TXnRELOCprep expires and the source cancels
ran:
  - name: source
  - name: target
steps:
  - xn-handover: target
    expect: timed-out
    cause: preparation-expiry
faults:
  - drop: HandoverRequestAcknowledge
