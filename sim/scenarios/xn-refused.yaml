description: The Xn target has no room
ran:
  - name: source
  - name: target
steps:
  - xn-handover: target
    expect: refused
    cause: no-radio-resources
faults:
  - refuse: Plan
    cause: no-radio-resources
