title: Three variants, waning vaccines, boosters and an antiviral pill
about: >-
  The COVID-19 model of Lee et al. 2022 (doi:10.21203/rs.3.rs-1322738/v1), with the values for
  South Korea on 26 February 2021. It has no ages. Everyone who is infected is confirmed and
  isolated in the end. Protection against a variant includes the variants before it.

dimensions:
  # Where an infected person came from, and returns to: S or V; U; any other vaccinated class.
  status: [unvaccinated, vaccine_failed, vaccinated]
  variant: [pre_delta, delta, omicron]
  vaccine: [viral_vector, mrna]

parameters:
  # Policy
  npi:
    {value: 0.66, between: [0, 1], symbol: μ,
     about: Share of transmission that distancing removes,
     source: "Lee et al., Table 1 (the mean under Level 2)"}
  first_doses:
    {value: 0, between: [0, 1e9], symbol: θ,
     about: First doses a day, source: None unless a study sets them}
  boosters:
    {value: 0, between: [0, 1e9], symbol: θ_b,
     about: Boosters a day, source: None unless a study sets them}
  pill_coverage:
    {value: 0, between: [0, 1],
     about: Share of new cases who get the antiviral pill,
     source: "Lee et al., Supplement B (nobody, except in Figure 6)"}
  pill_efficacy:
    {value: 0.89, between: [0, 1], symbol: e_pill,
     about: Share of severe cases that the pill prevents, source: &table2 "Lee et al., Table 2"}
  pills_per_severe_case:
    {value: 10,
     about: Pills to stock for each case that would be severe without one,
     source: "Lee et al., Modelling Scenarios"}

  # The disease
  r0:
    {by: variant, value: {pre_delta: 3.17, delta: 6.24, omicron: 8.12}, between: [0, 50],
     symbol: R_0,
     about: Basic reproduction number, source: *table2}
  latent_days:
    {by: variant, value: {pre_delta: 4, delta: 2, omicron: 2}, symbol: 1/κ,
     about: Days from infection to being infectious, source: *table2}
  infectious_days:
    {value: 6, symbol: 1/α,
     about: Days from being infectious to isolation, source: *table2}
  severe_share:
    {by: variant, value: {pre_delta: 0.0228, delta: 0.0228, omicron: 0.0182}, between: [0, 1],
     symbol: p,
     about: Share of unvaccinated cases that are severe,
     source: "Lee et al., Table 2 (Omicron's is assumed)"}
  mild_days:
    {value: 11.7, symbol: 1/γ^m,
     about: Days that a mild case is isolated, source: *table2}
  severe_days:
    {value: 14, symbol: 1/γ^s,
     about: Days that a severe case needs a bed, source: "Lee et al., Table 2 (assumed)"}
  immune_days:
    {value: 120, symbol: 1/τ_n,
     about: Days that immunity from infection lasts, source: *table2}
  # These two are apart from severe_share, so that a milder variant is not deadlier when severe.
  recorded_fatality:
    {value: 0.01, between: [0, 1],
     about: "Deaths for each case, as recorded before Omicron",
     source: &supplement_a "Lee et al., Supplement A"}
  recorded_severity:
    {value: 0.0228, between: [0, 1],
     about: "Severe cases for each case, as recorded before Omicron", source: *supplement_a}

  # The vaccines
  vaccine_mix:
    {by: vaccine, value: {viral_vector: 0.297, mrna: 0.703}, between: [0, 1],
     about: Share of first courses that are of each type, source: *supplement_a}
  course_days:
    {by: vaccine, value: {viral_vector: 84, mrna: 21},
     about: Days from the first dose to protection, source: *supplement_a}
  course_efficacy:
    {by: [variant, vaccine],
     value: {pre_delta: [0.70, 0.91], delta: [0.70, 0.91], omicron: [0.30, 0.63]}, between: [0, 1],
     symbol: e^pre,
     about: Effectiveness of two doses against symptomatic disease,
     source: &supplement_table1 "Lee et al., Supplement Table 1"}
  later_efficacy:
    {by: [variant, vaccine],
     value: {pre_delta: [0.525, 0.85], delta: [0.525, 0.85], omicron: [0.14, 0.49]},
     between: [0, 1], symbol: e_w^pre,
     about: Effectiveness of two doses when measured again, source: *supplement_table1}
  days_between_measurements:
    {value: 35,
     about: Days between the two measurements of effectiveness, source: *supplement_a}
  booster_efficacy:
    {by: [variant, vaccine],
     value: {pre_delta: [0.96, 0.96], delta: [0.96, 0.96], omicron: [0.64, 0.68]}, between: [0, 1],
     symbol: e_b^pre,
     about: "Effectiveness of a booster, by the type of the first course",
     source: *supplement_table1}
  booster_days:
    {value: 21, symbol: 1/ω_b,
     about: Days from a booster to protection, source: *table2}
  severity_reduction:
    {by: status, value: {unvaccinated: 0, vaccine_failed: 0.73, vaccinated: 0.73}, between: [0, 1],
     symbol: e^s,
     about: Share of severe cases that vaccination prevents among the infected, source: *table2}
  transmission_reduction:
    {by: [status, variant],
     value: {unvaccinated: 0, vaccine_failed: [0.23, 0.23, 0.042], vaccinated: [0.23, 0.23, 0.042]},
     between: [0, 1], symbol: η,
     about: Share of a case's onward transmission that vaccination prevents, source: *table2}

  # The start, and the arrival of variants
  population:
    {value: 51705905, symbol: N,
     about: Population, source: &supplement_table2 "Lee et al., Supplement Table 2"}
  initial_cases:
    {by: [status, variant], value: {unvaccinated: [400, 0, 0], vaccine_failed: 0, vaccinated: 0},
     about: Confirmed cases a day at the start, source: "Lee et al., Supplement B"}
  initial_mild:
    {by: status, value: [7313, 0, 0], symbol: Q^m(0),
     about: Mild cases in isolation at the start, source: *supplement_table2}
  initial_severe:
    {by: status, value: [144, 0, 0], symbol: Q^s(0),
     about: Severe patients at the start, source: *supplement_table2}
  initial_recovered:
    {by: status, value: [79880, 0, 0], symbol: R(0),
     about: People immune from infection at the start, source: *supplement_table2}
  initial_deaths:
    {value: 1585, symbol: D(0),
     about: Deaths before the start, source: *supplement_table2}
  arrival:
    {by: variant, value: {pre_delta: 2021-02-26, delta: 2021-04-27, omicron: 2021-11-24},
     about: Day on which a variant is brought in, source: "Lee et al., Parameter Estimation"}
  imported:
    {by: variant, value: {pre_delta: 0, delta: 1, omicron: 100}, between: [0, 1e9],
     symbol: E_import,
     about: People infected with a variant on the day that it is brought in,
     source: *supplement_table2}

# The paper divides Qm, Qs, R and D by variant, and D by status. No rate out of them differs
# that way, so adding them up is exact, and leaves 36 states of its 62.
compartments:
  S: {initial: population - sum(E + I) - sum(Qm + Qs + R) - D, about: Unvaccinated}
  V: {about: "Vaccinated, not yet protected"}
  U: {about: Vaccinated to no effect on infection}
  P1: {about: Protected against the variants before Delta}
  P2: {about: Protected against all but Omicron}
  P3: {about: Protected against every variant}
  W: {about: Protection has waned}
  Vb: {about: "Boosted, not yet protected"}
  E: {by: [status, variant], initial: initial_cases * latent_days, about: Latent}
  I: {by: [status, variant], initial: initial_cases * infectious_days, about: Infectious}
  Qm: {by: status, initial: initial_mild, about: "Isolated, mild"}
  Qs: {by: status, initial: initial_severe, about: "Isolated, severe"}
  R: {by: status, initial: initial_recovered, about: Recovered}
  D: {initial: initial_deaths, about: Dead}

formulas:
  protection:
    value: sum(vaccine_mix * course_efficacy, vaccine)
    symbol: e
    about: Effectiveness of a first course, over both types of vaccine
    source: *supplement_a
  later_protection:
    value: sum(vaccine_mix * later_efficacy, vaccine)
    symbol: e_w
    about: The same when measured again
    source: *supplement_a
  waning_rate:
    value: log(protection / later_protection) / days_between_measurements
    symbol: τ_v
    about: Rate at which a vaccine's protection wanes
    source: *supplement_a
  booster_protection:
    value: sum(vaccine_mix * booster_efficacy, vaccine)
    symbol: e_b
    about: Effectiveness of a booster, over both types of first course
    source: *supplement_a
  days_to_protection:
    value: sum(vaccine_mix * course_days)
    symbol: 1/ω
    about: Days from the first dose to protection, over both types of vaccine
    source: *supplement_a
  severe_fatality:
    value: recorded_fatality / recorded_severity
    symbol: f
    about: Share of severe patients who die
    source: *supplement_a
  boosted_against_delta:
    value: max(booster_protection.delta, booster_protection.omicron)
    about: A booster that is made for Omicron protects at least as well against Delta
  boosted_against_any:
    value: max(booster_protection.pre_delta, boosted_against_delta)
    about: Share of boosters that protect against some variant
  untreated_risk:
    value: severe_share * (1 - severity_reduction)
    about: Share of cases that are severe without the pill
  risk:
    value: untreated_risk * (1 - pill_coverage * pill_efficacy)
    about: Share of cases that are severe
  force:
    value: >-
      (1 - npi) * r0 / infectious_days * sum((1 - transmission_reduction) * I, status) / population
    symbol: λ
    about: Force of infection
    source: Lee et al., Supplement Equation 8
  unprotected_people: {value: S + V + U + W + Vb, about: People whom any variant can infect}
  uninfected_people: {value: unprotected_people + P1 + P2 + P3, about: People in none of E to D}
  unvaccinated_people:
    value: >-
      S + V + sum(E.unvaccinated + I.unvaccinated)
      + Qm.unvaccinated + Qs.unvaccinated + R.unvaccinated
    about: Living people in S or V, or infected from there
  vaccinated_people:
    value: population - D - unvaccinated_people
    about: All other living people

flows:
  infection:
    moves:
      S: E.unvaccinated
      V: E.unvaccinated
      U: E.vaccine_failed
      W: E.vaccinated
      Vb: E.vaccinated
    rate: force
    infection: true
  delta_escape: {from: P1, to: E.vaccinated.delta, rate: force, infection: true}
  omicron_escape: {from: [P1, P2], to: E.vaccinated.omicron, rate: force, infection: true}
  importation: {from: S, to: E.unvaccinated, count: imported * on(arrival)}
  onset: {from: E, to: I, rate: 1 / latent_days}
  confirmation: {from: I, to: {Qs: risk, Qm: 1 - risk}, rate: 1 / infectious_days}
  release: {from: Qm, to: R, rate: 1 / mild_days}
  discharge: {from: Qs, to: {D: severe_fatality, R: 1 - severe_fatality}, rate: 1 / severe_days}
  loss_of_immunity:
    moves: {R.unvaccinated: S, R.vaccine_failed: U, R.vaccinated: W}
    rate: 1 / immune_days
  vaccination:
    from: S
    to: {V: protection.pre_delta, U: 1 - protection.pre_delta}
    count: first_doses
  immunisation:
    from: V
    to:
      P1: 1 - protection.delta / protection.pre_delta
      P2: (protection.delta - protection.omicron) / protection.pre_delta
      P3: protection.omicron / protection.pre_delta
    rate: 1 / days_to_protection
  waning_1: {from: P1, to: W, rate: waning_rate.pre_delta}
  waning_2: {from: P2, to: W, rate: waning_rate.delta}
  waning_3: {from: P3, to: W, rate: waning_rate.omicron}
  boosting:
    moves: {W: Vb, U: U}
    count: boosters
    about: Boosters are shared between W and U by their sizes, and do nothing for U
  booster_immunisation:
    from: Vb
    to:
      P1: boosted_against_any - boosted_against_delta
      P2: boosted_against_delta - booster_protection.omicron
      P3: booster_protection.omicron
      W: 1 - boosted_against_any
    rate: 1 / booster_days

outputs:
  cases: {value: sum(confirmation), about: Confirmed cases a day}
  severe: {value: sum(Qs), about: Severe patients}
  deaths: {value: sum(discharge.D), about: Deaths a day}
  npi: {value: npi, symbol: μ, about: Share of transmission that distancing removes}
  rt: {value: reproduction_number(variant), about: Reproduction number}
  weighted_rt:
    value: >-
      share(force.pre_delta * unprotected_people + force.delta * (unprotected_people + P1)
      + force.omicron * (unprotected_people + P1 + P2), sum(I) / infectious_days)
    symbol: R(t)
    about: Mean reproduction number, by prevalence
    source: Lee et al., Equation 1
  variant_share:
    value: share(sum(confirmation, status), cases)
    about: Share of cases that each variant causes
  breakthrough_share:
    value: share(confirmation.vaccine_failed + confirmation.vaccinated, cases)
    about: Share of cases, vaccinated
  unvaccinated_share:
    value: share(confirmation.unvaccinated, cases)
    about: Share of cases, unvaccinated
  fully_protected: {value: P3 / uninfected_people, about: Protected against every variant}
  partly_protected: {value: (P1 + P2) / uninfected_people, about: Protected against some variants}
  waned: {value: (W + Vb) / uninfected_people, about: Protection has waned}
  vaccine_failed: {value: U / uninfected_people, about: Vaccinated to no effect on infection}
  unprotected: {value: (S + V) / uninfected_people, about: Unvaccinated or not yet protected}
  pills:
    value: pills_per_severe_case * sum(untreated_risk * confirmation)
    about: Pills needed a day to treat those at risk
    source: Lee et al., Modelling Scenarios
