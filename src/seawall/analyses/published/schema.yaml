study:
  keys:
    published: named published_value or yaml_file | Figures from elsewhere, to show ours beside.

published_value:
  keys:
    published*: values | A number or a date; with across, nested lists of them.
    ours*: text | A measure of the baseline, a threshold, or a figure of an analysis.
    tolerance: text | A difference, a percentage, "at most" or "at least".
    note: text | A remark, such as where the figure stands.
    calibrated: flag | Whether the study was fitted to it, so that it is not judged.
    across: named some text | Labels, each of which takes its key's place in ours, to make a table.
