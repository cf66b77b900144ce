setting:
  when: [value, steps, data, times]
  otherwise: values
  keys:
    <<: &step
      value: values | One value, a list in the labels' order, or values by label.
      data: text | The name of a series, table or matrix to take the values from.
      delay: whole | Days by which the series is put off.
      interpolate: flag | Join the series' values by straight lines.
      otherwise: values or one of last | The value where the data have none; last repeats the latest.
      total: days | Take the series' total over these days.
      mean: days | Take the series' daily mean over these days.
      rose_above: number | Take the date on which the series rose above this level toward its peak.
      r0: number or named number | Scale the values to give this reproduction number, or one label's.
      growth_rate: goal | Scale the values to give this growth a day, or that of the cases behind an estimated matrix.
      generation_time: goal | Scale the values to give this many days, or those of the cases behind an estimated matrix.
      with: named setting | Values that hold only while scaling, such as no distancing.
    steps: named step | Values by date, oldest first. Each holds from its date on.
    times: values | A factor on what the parameter would be otherwise.
    source: text | Where the value comes from, for the report.

goal: number or text or named number or named text
step: {when: [value, data], otherwise: values, keys: *step}

days:
  keys:
    from: date | The first day. By default, the series' first.
    until*: date | The last day.

measure:
  otherwise: text
  keys:
    value*: text | An expression that gives one number for a run.
    about: text | What the report calls it.
    by: some text | Make one measure for each label of these dimensions.

_change:
  keys:
    about: text | What the report calls it.
    builds_on: text | The scenario, named fit or equilibrium that is changed. By default, the baseline.
    starting: date | The day from which the changes hold. By default, throughout.
    set: named setting | Values for parameters.
scenario:
  also: _change
  keys:
    cross: named named named setting | Groups of named choices. Each combination is a scenario.

axis: some scalar or range or factors or choices

range:
  keys:
    range*: pair | The first and last value.
    step: number | The gap between values; for dates, in days.
    count: whole | In place of step, how many values, evenly spaced.

factors:
  keys:
    times*: some number or range | Factors on what the parameter would be otherwise.

choices:
  keys:
    choices*: named values | Named values, such as priority orders.

accept:
  keys:
    level_or_total: text | Values for long periods are divided among their days, but look like levels.
