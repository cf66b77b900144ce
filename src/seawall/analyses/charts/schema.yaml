study:
  keys:
    charts: named chart or yaml_file | What the report draws.

chart:
  keys:
    show*: some text | The outputs to draw; with sweep, the measures.
    title: text | The heading.
    about: text | A caption.
    unit: text | The label of the value axis.
    scenarios: some text | The scenarios to draw. By default, the baseline.
    data: some text | Series to draw as points.
    sweep: text | The sweep to draw.
    at: named text | For a sweep over more than two things, where to hold the others.
    limits: named number | Named levels, drawn as lines.
    from: date | The first day to draw.
    until: date | The last day to draw.
    style: one of lines stacked log | Lines, stacked areas, or lines on a logarithmic axis.
    percent: flag | Whether the values are shares.
    cumulative: flag | Whether to draw running totals.
