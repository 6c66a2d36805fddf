description: The command is lost, so TNGRELOCprep expires and the source cancels
ran:
  - name: source
  - name: target
steps:
  - handover: target
    expect: timed-out
    cause: preparation-expiry
faults:
  - drop: HandoverCommand
