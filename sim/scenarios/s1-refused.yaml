description: The target eNB has no room
ran:
  - name: source
    type: enb
  - name: target
    type: enb
steps:
  - handover: target
    expect: refused
    cause: no-radio-resources
faults:
  - refuse: Plan
    cause: no-radio-resources
