description: The AMF loses the target while that prepares
ran:
  - name: source
  - name: target
steps:
  - handover: target
    expect: refused
    cause: transport-unavailable
faults:
  - disconnect: [target, AMF]
    at: 13ms
