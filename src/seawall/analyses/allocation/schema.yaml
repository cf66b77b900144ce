study:
  keys:
    allocation: named allocation or yaml_file | Searches for who should be served first.

allocation:
  also: _change
  keys:
    minimise*: text | The measure to make lowest.
    flow: text | The count whose priority is sought, if several have one.
    eligible: tiers | The groups that may be served.
    strategies: named values | Named orders to compare with the best.
    measures: some text | The measures to report. By default, all.
    front: some text | Two measures whose trade-off is wanted.
    every: whole | Let the plan change every so many days.
    changes: some date | Let the plan change on these dates.
    vary: named axis | Other conditions, under each of which the search is repeated.
    draws: whole | The number of draws from the fit on which the plans are compared.

accept:
  keys:
    plans_failed: text | Some of the plans that were tried could not be run.
    strategy_failed: text | A strategy has no result in some draws or combinations.
    nobody_served: text | The count serves nobody.
