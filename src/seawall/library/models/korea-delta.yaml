title: Eight ages, two variants and a vaccine
about: >-
  The COVID-19 model of Ko et al. (doi:10.1051/mmnp/2022024), with the values for South Korea on
  26 February 2021. Everyone who is infected is confirmed and isolated in the end, and no immunity
  wanes. A study gives it the transmission matrices and the cases at the start.

dimensions:
  age: [0-17, 18-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80+]
  status: [unvaccinated, vaccinated]
  variant: [pre_delta, delta]
  vaccine: [ChAdOx1, BNT162b2]

parameters:
  # Policy
  npi:
    {value: 0.67, between: [0, 1], symbol: μ,
     about: Share of transmission that distancing removes, source: "Ko et al., Figure 6"}
  first_doses:
    {by: age, value: 0, between: [0, 1e9], symbol: ν,
     about: First doses a day to each age, source: &none None unless a study sets them}
  rollout_doses:
    {value: 0, between: [0, 1e9],
     about: "First doses a day to adults, oldest first", source: *none}
  rollout_total:
    {value: 40000000, between: [0, 1e9],
     about: Adults whom the rollout reaches in the end,
     source: &scenarios "Ko et al., Section 4.3"}
  coverage_goal:
    {value: 0, between: [0, 1],
     about: Share of all people who are to have a first dose by the goal's last day,
     source: None unless a study sets it}
  goal_first_day:
    {value: 2021-10-09, about: First day of the doses that reach the goal, source: *scenarios}
  goal_last_day:
    {value: 2021-11-30, about: Last day of the doses that reach the goal, source: *scenarios}
  doses_before_goal:
    {by: age, value: 0, between: [0, 1e9],
     about: First doses given before the goal's first day, source: *none}

  # The disease
  transmission:
    {by: [variant, age, age], between: [0, 1e6], symbol: β,
     about: People of the column's age whom one of the row's age meets infectiously in a day,
     source: "The paper's Figure 2 is not public in numbers, so a study gives it"}
  latent_days:
    {by: variant, value: {pre_delta: 4, delta: 2}, symbol: 1/κ,
     about: Days from infection to being infectious, source: &table2 "Ko et al., Table 2"}
  infectious_days:
    {value: 6, symbol: 1/α, about: Days from being infectious to isolation, source: *table2}
  isolation_days:
    {value: 20, symbol: 1/γ, about: Days in isolation or in hospital, source: *table2}
  severe_share:
    by: [status, age]
    value:
      unvaccinated: [0, 0, 0.01, 0.02, 0.04, 0.07, 0.13, 0.26]
      vaccinated: [0, 0, 0, 0.01, 0.01, 0.03, 0.02, 0.05]
    between: [0, 1]
    symbol: p
    about: Share of cases that are severe
    source: &table3 Ko et al., Table 3
  fatality:
    by: [status, age]
    value:
      unvaccinated: [0, 0, 0, 0, 0, 0.01, 0.03, 0.13]
      vaccinated: [0, 0, 0, 0, 0, 0, 0, 0.01]
    between: [0, 1]
    symbol: f
    about: Share of cases that die
    source: *table3
  arrival:
    {value: 2021-04-19, symbol: t_δ, about: Day on which Delta arrives,
     source: "Ko et al., Section 4.3 (day 52)"}
  imported:
    {value: 1, between: [0, 1e6], about: People infected with Delta on the day that it arrives,
     source: "Not in the paper; Lee et al. 2022 use 1"}

  # The vaccines
  efficacy:
    {by: [variant, vaccine], value: {pre_delta: [0.74, 0.94], delta: [0.67, 0.88]},
     between: [0, 1], about: Effectiveness of two doses, source: "Ko et al., Table 4"}
  chadox1_share:
    {by: age, value: [0, 0.03, 0.15, 0.21, 0.13, 0.93, 0.55, 0.11], between: [0, 1],
     about: Share of the vaccinated who had ChAdOx1, source: &table5 "Ko et al., Table 5"}
  days_to_protection:
    {by: age, value: [35.44, 36.40, 40.12, 41.91, 39.44, 64.08, 52.52, 38.95], symbol: 1/ω,
     about: Days from the first dose to protection, source: *table5}

  # The people
  population:
    {by: age, value: [7209856, 7619756, 6686639, 8109221, 8570076, 7140703, 3757129, 2255736],
     about: People,
     source: &denominators "KDCA's denominators for vaccination in 2021 (residents, December 2020)"}
  too_young:
    {by: age, value: [4441020, 0, 0, 0, 0, 0, 0, 0],
     about: "Children under 12, who had no vaccine", source: *denominators}
  adult:
    {by: age, value: [0, 1, 1, 1, 1, 1, 1, 1], between: [0, 1],
     about: Whether the rollout includes an age, source: *scenarios}
  initial_cases:
    {by: age, between: [0, 1e9], about: Cases a day at the start,
     source: "Not in the paper, so a study gives it"}
  initial_mix:
    {by: [status, variant], value: {unvaccinated: [1, 0], vaccinated: [0, 0]}, between: [0, 1],
     about: Share of the cases at the start that are of each kind,
     source: Vaccination began on the first day}
  earlier_cases:
    {by: age, value: 0, between: [0, 1e9], about: Cases confirmed before the start, source: *none}
  initial_severe:
    {value: 0, between: [0, 1e9], about: Severe patients at the start, source: *none}

# The paper also divides Qm by status. No rate out of it differs that way, so adding up is exact.
compartments:
  S:
    by: age
    initial: population - sum(E + I, status, variant) - Qm - sum(Qs, status) - R
    about: Unvaccinated
  V: {by: age, about: "Vaccinated, not yet protected"}
  U: {by: age, about: Vaccinated to no effect on infection}
  P_part: {by: age, about: Protected against the variants before Delta}
  P_full: {by: age, about: Protected against every variant}
  E: {by: [age, status, variant], initial: starting_cases * latent_days, about: Latent}
  I: {by: [age, status, variant], initial: starting_cases * infectious_days, about: Infectious}
  Qm: {by: age, initial: initial_cases * isolation_days, about: "Isolated, mild"}
  Qs: {by: [age, status], initial: starting_severe, about: "Isolated, severe"}
  R: {by: age, initial: "max(0, earlier_cases - Qm - sum(Qs, status))", about: Recovered}
  D: {by: age, about: Dead since the start}

formulas:
  starting_cases:
    value: initial_cases * initial_mix
    about: Cases a day at the start, of each kind
  starting_severe:
    value: >-
      initial_severe * share(severe_share * sum(starting_cases, variant),
      sum(severe_share * starting_cases))
    about: Severe patients at the start, shared among ages as new ones are
  protection:
    value: chadox1_share * efficacy.ChAdOx1 + (1 - chadox1_share) * efficacy.BNT162b2
    symbol: e
    about: Effectiveness at each age, over both vaccines
    source: Ko et al., Appendix A
  severe_fatality:
    value: share(fatality, severe_share)
    about: Share of severe patients who die
  at_large:
    value: sum(S + V + U + P_part + P_full + R) + sum(E + I)
    symbol: N
    about: People who are alive and not isolated
  force:
    value: >-
      (1 - npi) * sum(population) / at_large * (transmission @ (sum(I, status) / population))
    symbol: λ
    about: Force of infection
  still_eligible:
    value: max(0, population - too_young - doses_before_goal)
    about: People who could have a first dose on the goal's first day
  goal_doses:
    value: >-
      max(0, coverage_goal * sum(population) - sum(doses_before_goal))
      * share(still_eligible, sum(still_eligible)) / (goal_last_day - goal_first_day + 1)
      * (since(goal_first_day) - since(goal_last_day + 1))
    about: First doses a day that reach the goal, shared among those who are still eligible

flows:
  infection: {from: S, to: E.unvaccinated, rate: force, infection: true}
  breakthrough: {from: [U, V], to: E.vaccinated, rate: force, infection: true}
  escape: {from: P_part, to: E.vaccinated.delta, rate: force, infection: true}
  importation: {from: S, to: E.unvaccinated.delta, count: imported * on(arrival)}
  onset: {from: E, to: I, rate: 1 / latent_days}
  confirmation:
    {from: I, to: {Qs: severe_share, Qm: 1 - severe_share}, rate: 1 / infectious_days}
  release: {from: Qm, to: R, rate: 1 / isolation_days}
  discharge:
    {from: Qs, to: {D: severe_fatality, R: 1 - severe_fatality}, rate: 1 / isolation_days}
  vaccination:
    from: S
    to: &vaccinated {V: protection.pre_delta, U: 1 - protection.pre_delta}
    count: first_doses + goal_doses
  rollout:
    from: S
    to: *vaccinated
    count: rollout_doses
    priority: [80+, 70-79, 60-69, 50-59, 40-49, 30-39, 18-29]
    up_to: rollout_total * share(adult * population, sum(adult * population))
    about: The same share of every adult age is vaccinated in the end
  immunisation:
    from: V
    to:
      P_part: 1 - protection.delta / protection.pre_delta
      P_full: protection.delta / protection.pre_delta
    rate: 1 / days_to_protection

outputs:
  cases: {value: "sum(confirmation, status, variant)", about: Confirmed cases a day}
  severe: {value: sum(Qs), about: Severe patients}
  deaths: {value: "sum(discharge.D, status)", about: Deaths a day}
  npi: {value: npi, symbol: μ, about: Share of transmission that distancing removes}
  rt: {value: reproduction_number(variant), about: Reproduction number}
  weighted_rt:
    value: sum(reproduction_number(variant) * share(sum(I, age, status), sum(I)))
    symbol: R_t
    about: Mean reproduction number, by prevalence
  delta_share:
    value: share(sum(confirmation.delta), sum(confirmation))
    about: Share of cases that Delta causes
  doses: {value: vaccination + rollout, about: First doses a day}
  fully_protected: {value: sum(P_full) / sum(population), about: Protected against every variant}
