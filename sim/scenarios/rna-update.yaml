description: The old gNB keeps the context at a periodic RNA update, and hands it out later
ran:
  - name: old
  - name: new
steps:
  - rna-update: new
    expect: completed
  - resume: new
    expect: completed
