study:
  keys:
    sweeps: named sweep or yaml_file | Runs of every combination of some values.

sweep:
  also: _change
  keys:
    vary*: named axis | The values to try, of parameters or of starting.
    measures: some text | The measures to keep. By default, all.

accept:
  keys:
    sweep_runs_failed: text | Some runs of a sweep failed.
