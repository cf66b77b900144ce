model:
  keys:
    title: text | The model's name in the report.
    about: text | What the model is, for the report.
    extends: text or model | A model file or built-in model to start from.
    dimensions: named some text | The ways in which people are divided, each a list of labels.
    parameters: named parameter | The inputs, which a study can set, estimate or vary.
    compartments: named compartment | Where people are, each with its initial value.
    formulas: named quantity | Named expressions.
    flows: named flow | How people move.
    outputs: named quantity | What is reported for each day. By default, every compartment.
  if: {required: [extends]}
  else: {required: [compartments, flows]}

parameter:
  otherwise: scalar
  keys:
    by: some text | Its dimensions. One named twice makes a square matrix.
    value: values | One value, a list in the labels' order, or values by label.
    between: pair | The lowest and highest value allowed.
    <<: &described
      about: text | What it is, for the report.
      symbol: text | Its symbol in the report's equations.
      source: text | Where it comes from, for the report.

compartment:
  otherwise: text
  keys:
    by: some text | Its dimensions.
    initial: text or values | The people in it at the start, repeated over the dimensions that this lacks.
    about: text | Who is in it, for the report.

quantity:
  otherwise: text
  keys:
    value*: text | An expression.
    <<: *described

destination: text or named text
flow:
  keys:
    from: text | A compartment, or some labels of one. With none, people enter.
    to: destination | A compartment, or several with shares that add up to 1. With none, people leave.
    moves: named destination | In place of from and to, several sources, each with its destination.
    rate: text | For one person in the source, for one day. Do not multiply by the source.
    count: text | In place of a rate, people a day.
    priority: tiers or text | Whom a count serves first, as a list of tiers or an expression of ranks.
    up_to: text | The most people that a count takes from each group in all.
    reserved: text | The share of a count that each group is offered first.
    infection: flag | Whether these are new infections, for the reproduction number.
    about: text | What it is, for the report.

accept:
  keys:
    rate_times_source: text | A flow's rate is multiplied by its own source.
    unmarked_infection: text | A flow that infects people may lack its mark, which inflates the reproduction number.
