study:
  keys:
    sensitivity: named sensitivity or yaml_file | Which inputs matter most.

sensitivity:
  also: _change
  keys:
    method*: one of prcc sobol local | Rank correlations, shares of variance, or local elasticities.
    vary*: inputs or some text | The inputs with their ranges; for local, a list of parameters.
    measures: some text | The measures to analyse. With no outputs either, all.
    outputs: some text | The outputs to analyse.
    until: date | The last day that is analysed. By default, the study's end.
    every: whole | Also analyse the days this far apart before it.
    from: date | The first day that is analysed.
    samples: whole | How many samples; for sobol, a power of 2.
    step: number | For local, the relative change of each input.

inputs: named input

input: interval or interval_of_factors

interval:
  keys:
    between*: pair | The lowest and highest value.

interval_of_factors:
  keys:
    times*: interval | A factor on all of the parameter's labels and days.

accept:
  keys:
    not_monotone: text | A result both rises and falls with an input, so PRCC understates its effect.
    sensitivity_runs_failed: text | Some runs failed, or left a result undefined.
    factor_held_in_range: text | A sampled factor can take a parameter out of its range.
