study:
  keys:
    published: named published_group or yaml_file | Figures from elsewhere, to show ours beside.

published_group:
  when: [values]
  otherwise: published_value
  also: _published_marks
  keys:
    values*: named published_value | The figures of one table or chart. The keys beside this pass down to them.

published_value:
  also: _published_marks
  keys:
    published*: values | A number or a date; with across, nested lists of them.
    ours*: text | A measure of the baseline, a threshold, or a figure of an analysis.
    calibrated: flag | The same as the kind calibrated.
    across: named some text | Labels, each of which takes its key's place in ours, to make a table.

_published_marks:
  keys:
    kind: one of predicted observed_later calibrated arithmetic | What sort of test it is. Each kind is counted apart.
    main: flag | Whether it is one of the source's main claims, which come first.
    tolerance: text | A difference, a percentage, "at most", "at least" or "none".
    note: text | A remark, such as the cause of a miss.
