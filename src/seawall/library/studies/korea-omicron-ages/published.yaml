# The paper's tables and figures are not at hand. These are the claims of its prose.
#
# A tolerance goes by the kind of figure, never by how near ours comes:
#   distancing 0.04; people 25%; a share 0.05.

Abstract:
  main: true
  values:
    Lowest weekly distancing:
      published: 0.31
      ours: lowest(npi, 2021-08-01, 2022-02-02)
      tolerance: 0.04
      kind: calibrated
    Highest weekly distancing:
      published: 0.73
      ours: peak(npi, 2021-08-01, 2022-02-02)
      tolerance: 0.04
      kind: calibrated
      note: >-
        Ours is August's, whose level rests on the matrix and on the starting state. The paper's
        are not at hand.
    Least distancing for the beds, with 300,000 boosters a day:
      published: 0.55
      ours: threshold(least_distancing)
      tolerance: 0.04
      kind: calibrated
    Share of the cases on 3 February that screening prevents:
      published: 0.87
      ours: under(prevented_on_3_february, screening)
      tolerance: 0.05
      kind: predicted
    Manageable daily cases for 1,067 beds, against December's record:
      {published: 7828, ours: manageable(delta), tolerance: at most, kind: calibrated}
Supplementary Figure 2:
  kind: predicted
  values:
    Rank of distancing among the ten inputs:
      across: &results {result: [total_cases, total_severe]}
      ours: rank(drivers, npi, {result})
      published: [2, 2]
      tolerance: at most
    Rank of the infectious period among the ten inputs:
      across: *results
      ours: rank(drivers, infectious_days, {result})
      published: [2, 2]
      tolerance: at most
      note: >-
        Ranges. Omicron's arrival and the vaccines' effectiveness can come before it. The paper's
        ranges for them are not at hand, and ours are 14 days and 10% either way.
    PRCC of the antivirals' efficacy with cases:
      published: 0
      ours: prcc(drivers, antiviral_efficacy, total_cases)
      tolerance: 0.1
      kind: arithmetic  # in the model, antivirals act on severity alone
    P-value of the antivirals' efficacy for severe cases:
      published: 0.05
      ours: p_value(drivers, antiviral_efficacy, total_severe)
      tolerance: at most
Surveillance:
  kind: calibrated
  tolerance: 25%
  values:
    Observed cases, 1 August to 2 February:
      {published: 685912, ours: "total(cases, 2021-08-01, 2022-02-02)"}
    Observed cases by age, 1 August to 2 February:
      across: {age: [0-17, 18-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80+]}
      ours: total(cases["{age}"], 2021-08-01, 2022-02-02)
      published: [142047, 129364, 101114, 100394, 82319, 79486, 32826, 18362]
      note: >-
        The survey is from before the pandemic, and one matrix stands for six months and both
        variants. Children's share of the cases rose under Omicron, after the matrix's last day.
    Observed peak of severe patients under Delta:
      {published: 1151, ours: "peak(severe, 2021-08-01, 2022-02-02)"}
    Observed severe patients on 2 February: {published: 278, ours: "value_on(severe, 2022-02-02)"}
    Observed cases, 3 February to 31 March:
      published: 12210753
      ours: later_cases
      kind: observed_later
      note: &later >-
        The baseline keeps the distancing of late January, and has every infection confirmed. The
        rules for testing changed on 3 February.
    Observed peak of severe patients, 3 February to 31 March:
      {published: 1315, ours: peak_severe, kind: observed_later, note: *later}
