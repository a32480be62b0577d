- id: varan
  name: varan
  description: Finds bugs in C and Java source, with no build.
  language: node
  entry: varan scan
  files: \.(c|h|java)$
  # One process gets all the files: it uses every core itself, and reports a finding that spans two files once.
  require_serial: true
