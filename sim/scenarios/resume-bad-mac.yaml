description: The old gNB refuses a wrong resumeMAC-I
ran:
  - name: old
  - name: new
steps:
  - resume: new
    expect: refused
    cause: integrity-failure
faults:
  - corrupt: RRCResumeRequest
