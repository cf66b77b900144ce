study:
  keys:
    forecast: forecast or yaml_file | The coming weeks, carried on from the fit.

forecast:
  keys:
    origin: date | The day before the first week ahead. By default, the last that is fitted.
    weeks: whole | How many weeks ahead.
    outputs: some text | The matched outputs to forecast.
    limits: named number | For each output, a level whose chance of being passed is wanted.
    lags: named whole | For each series, the days until a value is published.
    hub: hub | How to write the file for a forecast hub.

hub:
  keys:
    model: text | The model's name at the hub, as team-model.
    location: text | The hub's code for the place.
    targets: named text | The hub's name for each output that it takes.
    columns: named hub_column | The hub's task columns, each with what it holds.
    first_horizon: whole | The hub's number for the first week ahead.
    quantiles: some number | The levels of the quantiles to write.
    samples: whole | How many sampled courses to write.
    tasks: text | The path of the hub's tasks.json, against which the file is checked.

hub_column:
  otherwise: one of reference_date target horizon target_end_date location
  keys:
    text*: text | The same text in every row.

accept:
  keys:
    not_forecast: text | An output has too few recent data to be forecast.
    origin_failed: text | A backtest has no forecast from an origin.
    origins_left_out: text | A backtest's last origins have no data after them.
    not_scored: text | An output of a backtest has no outcome to be scored against.
    corrected_weeks: text | A backtest leaves out weeks whose totals a correction has spoiled.
    hub_name_long: text | The name of a team or a model is longer than most hubs allow.
    hub_no_round: text | A forecast's reference date is none of the hub's rounds.
    hub_refuses: text | A hub's file holds something that its tasks.json does not allow.
    hub_incomplete: text | A hub's file lacks something that its tasks.json requires.
