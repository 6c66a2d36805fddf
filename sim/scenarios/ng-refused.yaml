description: The target has no room
ran:
  - name: source
  - name: target
steps:
  - handover: target
    expect: refused
    cause: no-radio-resources
faults:
  - refuse: Plan
    cause: no-radio-resources
