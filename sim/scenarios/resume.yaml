description: An inactive UE resumes at another gNB, which retrieves its context
ran:
  - name: old
  - name: new
steps:
  - resume: new
    expect: completed
