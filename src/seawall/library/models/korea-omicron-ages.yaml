title: Eight ages, Delta and Omicron, boosters and antivirals (a reconstruction)
about: >-
  A reconstruction of the COVID-19 model of Ko et al. 2022 (J Korean Med Sci 37(26):e209,
  doi:10.3346/jkms.2022.37.e209), from the prose of its supplement, without its equations or tables.
  A source that starts with "Borrowed" is another study's: Ko et al. 2021 (doi:10.1051/mmnp/2022024)
  or Lee et al. 2022 (doi:10.21203/rs.3.rs-1322738/v1). A study gives it the matrix and the cases at
  the start.

dimensions:
  age: [0-17, 18-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80+]
  status: [unvaccinated, vaccinated]
  variant: [delta, omicron]
  vaccine: [viral_vector, mrna]

parameters:
  # Policy
  npi:
    {value: 0.73, between: [0, 1], symbol: μ,
     about: Share of transmission that distancing removes,
     source: "Ko et al. 2022, abstract (the highest of its weeks)"}
  first_doses:
    {value: 0, between: [0, 1e9], about: First doses a day,
     source: &none None unless a study sets them}
  second_doses:
    {value: 0, between: [0, 1e9], about: Second doses that take effect in a day, source: *none}
  boosters: {value: 0, between: [0, 1e9], about: Boosters a day, source: *none}
  first_dose_ages:
    {by: age, value: 0, about: "Proportions of first doses by age, where known", source: *none}
  second_dose_ages:
    {by: age, value: 0, about: "Proportions of second doses by age, where known", source: *none}
  booster_ages:
    {by: age, value: 0, about: "Proportions of boosters by age, where known", source: *none}
  antiviral_start:
    {value: 2022-01-14, about: First day of antivirals,
     source: "Borrowed from Lee et al. 2022, Supplement B"}
  antiviral_coverage:
    {by: age, value: [0, 0, 0, 0, 0, 0.42, 1, 1], between: [0, 1],
     about: Share of cases who get antivirals,
     source: "Assumed: all aged 65 and over, the first to be eligible (42% of 60-69 in 2020)"}
  antiviral_efficacy:
    {value: 0.89, between: [0, 1], about: Share of severe cases that antivirals prevent,
     source: &lee "Borrowed from Lee et al. 2022, Table 2"}
  arrival:
    {value: 2021-11-24, about: First day on which Omicron enters,
     source: &supplement "Ko et al. 2022, supplement"}
  imports:
    {value: 1.0526316, between: [0, 1e6], about: People a day who enter with Omicron unscreened,
     source: "Ko et al. 2022, supplement (40 in 38 days)"}

  # The disease
  transmission:
    {by: [age, age], between: [0, 1e6], symbol: β,
     about: People of the column's age whom one of the row's age meets infectiously in a day,
     source: "The paper's matrix is not at hand, so a study gives it"}
  advantage:
    {by: variant, value: {delta: 1, omicron: 1.3}, between: [0, 10],
     about: "Transmission beside Delta's, apart from escaping vaccines", source: *lee}
  latent_days:
    {value: 2, symbol: 1/κ, about: Days from infection to being infectious, source: *supplement}
  infectious_days:
    {value: 6, symbol: 1/α, about: Days from being infectious to isolation, source: *supplement}
  severe_share:
    {by: age, value: [0, 0, 0.01, 0.02, 0.04, 0.07, 0.13, 0.26], between: [0, 1], symbol: p,
     about: Share of unvaccinated Delta cases that are severe,
     source: "Borrowed from Ko et al. 2021, Table 3"}
  relative_severity:
    {by: variant, value: {delta: 1, omicron: 0.27}, between: [0, 1],
     about: Severity beside Delta's,
     source: "Borrowed from Korea's official figures of 21 February 2022 (0.38% against 1.40%)"}
  severe_days: {value: 14, about: Days that a severe case needs a bed, source: *lee}
  fatality:
    {value: 0.439, between: [0, 1], about: Share of severe patients who die,
     source: "Borrowed from Lee et al. 2022, Supplement A"}
  immune_days: {value: 120, about: Days that immunity from infection lasts, source: *lee}

  # The vaccines
  efficacy:
    {by: [variant, vaccine], value: {delta: [0.67, 0.88], omicron: [0.30, 0.63]}, between: [0, 1],
     about: Effectiveness of two doses against infection,
     source: "Borrowed from Ko et al. 2021, Table 4 (Delta) and Lee et al. 2022, Supplement Table 1"}
  booster_efficacy:
    {by: [variant, vaccine], value: {delta: [0.96, 0.96], omicron: [0.64, 0.68]}, between: [0, 1],
     about: "Effectiveness of a booster against infection, by the type of the first course",
     source: &lee_vaccines "Borrowed from Lee et al. 2022, Supplement Table 1"}
  vector_share:
    {by: age, value: [0, 0.03, 0.15, 0.21, 0.13, 0.93, 0.55, 0.11], between: [0, 1],
     about: Share of first courses that are of a viral vector,
     source: "Borrowed from Ko et al. 2021, Table 5"}
  early_protection:
    {value: 0.8, between: [0, 1], about: Share of the effectiveness that one dose gives,
     source: "Assumed: as in the likelihood of Ko et al. 2022, supplement"}
  protected_days:
    {value: 297, symbol: 1/τ, about: Days until two doses wane, source: *lee_vaccines}
  boosted_days: {value: 300, symbol: 1/τ_b, about: Days until a booster wanes, source: *supplement}
  transmission_reduction:
    {by: [status, variant], value: {unvaccinated: 0, vaccinated: [0.23, 0.042]}, between: [0, 1],
     about: Share of a case's onward transmission that vaccination prevents, source: *lee}
  severity_reduction:
    {by: status, value: {unvaccinated: 0, vaccinated: 0.73}, between: [0, 1],
     about: Share of severe cases that vaccination prevents among the infected, source: *lee}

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
     about: Whether an age can have boosters, source: "Assumed: those who had them in 2021"}
  initial_cases:
    {by: age, between: [0, 1e9], about: "Cases a day at the start, all of Delta",
     source: "The paper's are not at hand, so a study gives them"}
  initial_severe:
    {value: 0, between: [0, 1e9], about: Severe patients at the start, source: *none}
  earlier_cases:
    {by: age, value: 0, between: [0, 1e9], about: Cases confirmed before the start, source: *none}
  earlier_first_doses:
    {by: age, value: 0, between: [0, 1e9], about: First doses before the start, source: *none}
  earlier_second_doses:
    {by: age, value: 0, between: [0, 1e9], about: Second doses in effect at the start,
     source: *none}

# Mild cases infect nobody once they are confirmed, so they go straight to R.
compartments:
  S:
    by: age
    initial: population - V1 - V2 - sum(E + I, status, variant) - sum(Qs + R, status)
    about: Unvaccinated
  V1: {by: age, initial: earlier_first_doses - earlier_second_doses, about: One dose}
  V2: {by: age, initial: earlier_second_doses, about: Two doses}
  W: {by: age, about: Protection against infection has waned}
  B: {by: age, about: Boosted}
  E:
    by: [age, status, variant]
    initial: starting_cases * variant.delta * latent_days
    about: Latent
  I:
    by: [age, status, variant]
    initial: starting_cases * variant.delta * infectious_days
    about: Infectious
  Qs: {by: [age, status], initial: starting_severe, about: "Isolated, severe"}
  R:
    by: [age, status]
    initial: status.unvaccinated * max(0, earlier_cases - sum(Qs, status))
    about: "Recovered, or isolated and mild"
  D: {by: age, about: Dead since the start}

formulas:
  protection:
    value: vector_share * efficacy.viral_vector + (1 - vector_share) * efficacy.mrna
    symbol: e
    about: Effectiveness of two doses at each age
  booster_protection:
    value: >-
      vector_share * booster_efficacy.viral_vector + (1 - vector_share) * booster_efficacy.mrna
    symbol: e_b
    about: Effectiveness of a booster at each age
  untreated_risk:
    value: severe_share * (1 - severity_reduction) * relative_severity
    about: Share of cases that are severe without antivirals
  risk:
    value: untreated_risk * (1 - since(antiviral_start) * antiviral_coverage * antiviral_efficacy)
    about: Share of cases that are severe
  force:
    value: >-
      (1 - npi) * advantage
      * (transmission @ (sum((1 - transmission_reduction) * I, status) / population))
    symbol: λ
    about: Force of infection
  first_dose_weights:
    value: if(sum(first_dose_ages) > 0, max(0, first_dose_ages), max(0, S - too_young))
    about: First doses go by the known proportions, or else by who is eligible
  second_dose_weights:
    value: if(sum(second_dose_ages) > 0, max(0, second_dose_ages), V1)
    about: The same for second doses
  booster_weights:
    value: if(sum(booster_ages) > 0, max(0, booster_ages), adult * (V2 + W))
    about: The same for boosters
  starting_at_risk:
    value: >-
      status.unvaccinated * (population - earlier_first_doses) + status.vaccinated
      * ((1 - early_protection * protection.delta) * (earlier_first_doses - earlier_second_doses)
      + (1 - protection.delta) * earlier_second_doses)
    about: People at the start, each counted by their risk of infection
  starting_cases:
    value: initial_cases * share(starting_at_risk, sum(starting_at_risk, status))
    about: Cases a day at the start, with and without a vaccine
  starting_severe:
    value: >-
      initial_severe
      * share(untreated_risk.delta * starting_cases, sum(untreated_risk.delta * starting_cases))
    about: Severe patients at the start, shared out as new ones are

flows:
  infection: {from: S, to: E.unvaccinated, rate: force, infection: true}
  after_one_dose:
    {from: V1, to: E.vaccinated, rate: (1 - early_protection * protection) * force, infection: true}
  after_two_doses: {from: V2, to: E.vaccinated, rate: (1 - protection) * force, infection: true}
  after_waning: {from: W, to: E.vaccinated, rate: force, infection: true}
  after_booster:
    {from: B, to: E.vaccinated, rate: (1 - booster_protection) * force, infection: true}
  importation:
    to: E.unvaccinated.omicron
    count: imports * since(arrival) * population / sum(population)
  onset: {from: E, to: I, rate: 1 / latent_days}
  confirmation: {from: I, to: {Qs: risk, R: 1 - risk}, rate: 1 / infectious_days}
  discharge: {from: Qs, to: {D: fatality, R: 1 - fatality}, rate: 1 / severe_days}
  loss_of_immunity: {moves: {R.unvaccinated: S, R.vaccinated: W}, rate: 1 / immune_days}
  waning: {from: V2, to: W, rate: 1 / protected_days}
  booster_waning: {from: B, to: W, rate: 1 / boosted_days}
  first_dose:
    from: S
    to: V1
    count: first_doses * share(first_dose_weights, sum(first_dose_weights))
  second_dose:
    from: V1
    to: V2
    count: second_doses * share(second_dose_weights, sum(second_dose_weights))
  boosting:
    moves: {W: B, V2: B}
    count: boosters * share(booster_weights, sum(booster_weights))
    priority: [W, V2]
    about: At each age, boosters go to the waned first

outputs:
  cases: {value: "sum(confirmation, status, variant)", about: Confirmed cases a day}
  new_severe: {value: sum(confirmation.Qs), about: Newly severe patients a day}
  severe: {value: sum(Qs), about: Severe patients}
  deaths: {value: sum(discharge.D), about: Deaths a day}
  npi: {value: npi, symbol: μ, about: Share of transmission that distancing removes}
  rt: {value: reproduction_number(variant), about: Reproduction number}
  omicron_share:
    value: share(sum(confirmation.omicron), sum(confirmation))
    about: Share of cases that Omicron causes
  boosters_given: {value: sum(boosting), about: Boosters given a day}
