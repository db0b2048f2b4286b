# A commit that changes only a spec does not name its scanner. So the hook always runs, on the
# scanners that are listed in its `args`.
- id: lexgen-update
  name: lexgen update
  description: Make generated scanners again from their specs.
  entry: lexgen update
  language: python
  pass_filenames: false
  always_run: true
