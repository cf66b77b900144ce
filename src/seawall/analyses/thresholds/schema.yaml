study:
  keys:
    thresholds: named threshold or yaml_file | Searches for the value, or date, that keeps a condition true.

threshold:
  also: _change
  keys:
    keep*: text | The condition, such as peak_severe <= 500.
    lowest: text | The parameter whose lowest value is sought.
    highest: text | The parameter whose highest value is sought.
    earliest: text | The date parameter, or starting, whose earliest day is sought.
    latest: text | The date parameter, or starting, whose latest day is sought.
    between: pair | Where to search. By default, the parameter's range or the study's days.
    chance: percentage or number | The share of the draws in which the condition must hold, such as 90%.
    along: named axis | Find the threshold at each of these values, as a curve.

accept:
  keys:
    search_run_failed: text | The search for a threshold met a run that failed.
