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
    switches: named switch | Measures that start and stop by the state of the epidemic.
    outputs: named quantity | What is reported for each day. By default, every compartment.
  if: {required: [extends]}
  else: {required: [compartments, flows]}

parameter:
  otherwise: scalar
  keys:
    by: some text | Its dimensions. One named twice makes a square matrix.
    value: values | One value, a list in the labels' order, or values by label.
    between: pair | The lowest and highest value allowed.
    per: one of day week year | The time that it is given for. Expressions read it per day.
    <<: &described
      about: text | What it is, for the report.
      symbol: text | Its symbol in the report's equations.
      source: text | Where it comes from, for the report.

compartment:
  otherwise: text
  keys:
    by: some text | Its dimensions.
    initial: text or values | The people in it at the start, repeated over the dimensions that this lacks.
    of: text | What it holds, if not people, like mosquitoes.
    change: text | How fast it changes in a day, in place of flows. It is then not people.
    at_most: text | The most that it can hold, shared over the dimensions that this lacks.
    otherwise: text | Where those go who find it full.
    about: text | Who is in it, for the report.

quantity:
  otherwise: text
  keys:
    value*: text | An expression.
    <<: *described

destination: text or named text
flow:
  keys:
    from: some text | A compartment, some labels of one, or a list of these. With none, people enter.
    to: destination | A compartment, or several with shares that add up to 1. With none, people leave.
    moves: named destination | In place of from and to, several sources, each with its destination.
    along: text | In place of to, a dimension. People go to the next label, or as a square matrix says.
    rate: text | For one person in the source, for one day. Do not multiply by the source.
    count: text | In place of a rate, people a day.
    fraction: text | In place of a rate, the part of the source that moves at once, at 00:00.
    stages: whole | The stages of the wait for this flow, which is then Erlang with the same mean.
    priority: tiers or text | Whom a count serves first, as a list of tiers or an expression of ranks.
    up_to: text | The most people that the flow takes from each group in all.
    reserved: text | The share of a count that each group is offered first.
    infection: flag | Whether these are new infections, for the reproduction number.
    about: text | What it is, for the report.

switch:
  keys:
    start*: text | The condition, at a day's end, that turns it on.
    stop: text | The condition that turns it off again. With none, it stays on.
    delay: text | The further days until it comes on.
    at_least: text | The days for which it stays on, whatever happens.
    by: some text | Its dimensions, for a switch in each label.
    about: text | What it is, for the report.

accept:
  keys:
    rate_times_source: text | A flow's rate is multiplied by its own source.
    unmarked_infection: text | A flow that infects people may lack its mark, which inflates the reproduction number.
    moves_nobody: text | A flow ends where it starts.
    one_day_flow: text | A rate or a count of one day seems to be meant as a fraction.
    room_as_count: text | A count is the free places of its destination.
    source_label_rate: text | A flow between two labels feels the force of infection of the first.
    people_repeated: text | A total counts a compartment in every label of a dimension that it lacks.
    divided_by_row: text | Contacts are divided by the size of the group that is infected.
    day_number: text | A date is compared with a number of days.
