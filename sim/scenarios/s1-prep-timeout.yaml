description: The command is lost, so TS1RELOCprep expires and the source cancels
ran:
  - name: source
    type: enb
  - name: target
    type: enb
steps:
  - handover: target
    expect: timed-out
    cause: preparation-expiry
faults:
  - drop: HandoverCommand
