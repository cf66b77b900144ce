title: Ages, comorbidity, unconfirmed infections and three doses
about: >-
  The COVID-19 model of Kim, Lee and Kim 2022 (Front Public Health 10:896713,
  doi:10.3389/fpubh.2022.896713), Equations S1 and S2, for the Korean province of Chungbuk. First
  and second doses share one daily supply, and boosters have their own. Nothing wanes. A study gives
  the chance of infection in a contact.

dimensions:
  age: [0-9, 10-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70+]
  health: [healthy, comorbid]
  # Whether an infected person had had a dose.
  status: [unvaccinated, vaccinated]

parameters:
  # The campaign
  doses:
    {value: 0, between: [0, 1e9], symbol: ν_0,
     about: First and second doses a day, source: &study None unless a study sets it}
  order:
    by: &groups [age, health]
    value: &adults {tiers: [[20-29, 30-39, 40-49, 50-59, 60-69, 70+]]}
    about: Rank of each group for first doses
    source: &strategy "Kim et al., the strategy 20+"
  plan:
    {by: *groups, value: 0, between: [0, 1],
     about: Share of first doses that is reserved for each group, source: *study}
  uptake:
    {by: *groups, value: 1, between: [0, 1],
     about: Share of each group that would take a dose, source: Kim et al. give no ceiling}
  dose_interval:
    {value: 39, between: [1, 365], symbol: 1/ψ,
     about: Days between the first and second dose, source: &table "Kim et al., Table S1"}
  boosters:
    {value: 0, between: [0, 1e9], symbol: ν_B, about: Boosters a day, source: *study}
  booster_order:
    {by: *groups, value: *adults, about: Rank of each group for boosters, source: *strategy}
  booster_plan:
    {by: *groups, value: 0, between: [0, 1],
     about: Share of boosters that is reserved for each group, source: *study}
  first_efficacy:
    {value: 0.61, between: [0, 1], symbol: τ_1, about: Efficacy of one dose, source: *table}
  second_efficacy:
    {value: 0.9, between: [0, 1], symbol: τ_2, about: Efficacy of two doses, source: *table}
  third_efficacy:
    {value: 0.755, between: [0, 1], symbol: τ_3, about: Efficacy of three doses, source: *table}

  # Transmission
  beta:
    {by: age, between: [0, 1], symbol: β,
     about: Chance of infection in one contact, source: Not published}
  susceptibility:
    {by: status, value: 1, between: [0, 10],
     about: "Factor on beta, before a vaccine's efficacy",
     source: Assumed. The β of the vaccinated is not published}
  vaccinated_risk:
    {by: age, value: 1, between: [0, 10],
     about: "Factor on the beta of the vaccinated at each age, before a vaccine's efficacy",
     source: Assumed. The β of the vaccinated is not published}
  contacts:
    by: [age, age]
    value: &low
      0-9:   [3.8124, 1.2789, 0.8095, 2.8889, 2.3169, 1.2852, 0.4852, 0.2955]
      10-19: [1.0646, 18.6651, 2.4521, 2.3368, 5.0653, 2.8031, 0.5208, 0.5605]
      20-29: [0.5137, 1.8695, 6.3691, 3.3494, 3.6315, 3.0941, 0.5784, 0.2297]
      30-39: [1.8609, 1.8084, 3.3998, 8.2011, 5.9249, 3.7236, 1.3945, 0.6350]
      40-49: [1.2177, 3.1984, 3.0077, 4.8345, 8.4655, 4.4706, 1.1888, 1.0063]
      50-59: [0.5976, 1.5658, 2.2671, 2.6878, 3.9550, 5.3080, 1.0462, 0.6478]
      60-69: [0.2866, 0.3696, 0.5384, 1.2788, 1.3361, 1.3291, 0.9238, 0.2951]
      70+:   [0.1268, 0.2889, 0.1553, 0.4229, 0.8213, 0.5977, 0.2143, 0.2669]
    between: [0, 1000]
    symbol: m
    about: Contacts of an unvaccinated person in a day
    source: Kim et al., Section 3 (low NPI), transposed
  vaccinated_contacts:
    {by: [age, age], value: *low, between: [0, 1000], symbol: m_v,
     about: Contacts of a vaccinated person in a day, source: Assumed to be the same}
  unconfirmed_infectiousness:
    {value: 0.51, between: [0, 1], symbol: θ_A,
     about: Relative infectiousness of those who are never confirmed, source: *table}

  # The disease
  confirmed_share:
    {by: status, value: [0.9125, 0.8681], between: [0, 1], symbol: ρ,
     about: Share of infections that are confirmed,
     source: "Kim et al., Table S1, which prints the unconfirmed shares"}
  latent_days:
    {value: 3.3, between: [0.1, 100], symbol: 1/α,
     about: Days from infection to being infectious, source: *table}
  confirmation_days:
    {value: 3, between: [0.1, 100], symbol: 1/q,
     about: Days infectious before confirmation, source: *table}
  unconfirmed_days:
    {value: 8, between: [0.1, 100], symbol: 1/γ_a,
     about: Days infectious if never confirmed, source: *table}
  isolation_days:
    {by: age, value: [13.29, 11.40, 14.45, 14.31, 14.78, 15.76, 17.66, 22.96], between: [0.1, 100],
     symbol: 1/γ, about: Days from confirmation to discharge or death, source: *table}
  severity:
    by: [health, age]
    value:
      healthy: [0.0002, 0.0003, 0.0018, 0.0046, 0.0093, 0.0173, 0.0257, 0.0501]
      comorbid: [0.0007, 0.0011, 0.0067, 0.0170, 0.0344, 0.0640, 0.0951, 0.1854]
    between: [0, 1]
    symbol: κ
    about: Share of unvaccinated cases that are severe
    source: *table
  vaccinated_severity:
    {by: age, value: [0, 0, 0.0011, 0.0062, 0.00466, 0.0362, 0.0125, 0.0385], between: [0, 1],
     symbol: κ_v, about: Share of vaccinated cases that are severe, source: *table}
  fatality:
    {by: age, value: [0, 0, 0.0001, 0.0003, 0.0004, 0.0025, 0.0101, 0.0625], between: [0, 1],
     symbol: μ, about: Share of unvaccinated cases who die,
     source: "Kim et al., Table S1, without the eighth of its nine values"}
  vaccinated_fatality:
    {by: age, value: [0, 0, 0, 0, 0, 0, 0, 0.0055], between: [0, 1],
     symbol: μ_v, about: Share of vaccinated cases who die,
     source: "Kim et al., Table S1, with one more 0 before its seven values"}
  comorbid_deaths:
    {value: 0.886, between: [0, 1], symbol: ξ,
     about: Share of the dead who had a comorbidity, source: *table}

  # The people, and the first day
  population:
    by: age
    value: [126900, 152500, 200000, 197100, 241500, 273000, 214900, 194100]
    between: [0, 1e10]
    about: People
    source: >-
      Assumed: 1.6 million, with the ages up to 69 in the proportions that make the contact
      matrices reciprocal
  comorbidity:
    {by: age, value: [0.143, 0.094, 0.138, 0.206, 0.302, 0.404, 0.609, 0.801], between: [0, 1],
     symbol: η, about: Share of people with an underlying condition, source: *table}
  initial_infections:
    {value: 1, between: [0, 1e4],
     about: Infections a day before the start, source: Not published}
  initial_factor:
    {value: 1, between: [0, 100],
     about: Factor on the infections before the start, source: 1 unless a study doubts them}
  initial_deaths:
    {by: age, value: 0, between: [0, 1e4], about: Deaths before the start, source: Not published}
  initial_coverage:
    {by: age, value: 0, between: [0, 1],
     about: Share of people who had two doses before the start, source: *study}

compartments:
  S: {by: *groups, initial: uninfected * (1 - initial_coverage), about: Susceptible}
  V1: {by: *groups, about: One dose}
  V2: {by: *groups, initial: uninfected * initial_coverage, about: Two doses}
  V3: {by: *groups, about: Three doses}
  E: {by: &infected [age, health, status], initial: seeded * latent_days, about: Latent}
  A:
    by: *infected
    initial: seeded * (1 - confirmed_share) * unconfirmed_days
    about: "Infectious, never to be confirmed"
  I:
    by: *infected
    initial: seeded * confirmed_share * confirmation_days
    about: "Infectious, not yet confirmed"
  Hm: {by: *infected, about: "Isolated, mild"}
  Hs: {by: *infected, about: "In hospital, severe"}
  R: {by: *infected, about: Recovered}
  R1: {by: age, about: "Recovered, then one dose"}
  R2: {by: age, about: "Recovered, then two doses"}
  D: {by: age, initial: initial_deaths, about: Dead}

formulas:
  health_mix:
    value: if(health.comorbid, comorbidity, 1 - comorbidity)
    about: Share of an age that is in each state of health
  people: {value: population * health_mix, about: People in each group}
  seeded:
    value: >-
      initial_factor * initial_infections * people / sum(population)
      * if(status.vaccinated, initial_coverage, 1 - initial_coverage)
    about: "Infections a day before the start, spread evenly over the people"
  uninfected:
    value: >-
      people - initial_deaths * health_mix - sum(seeded * (latent_days
      + confirmed_share * confirmation_days + (1 - confirmed_share) * unconfirmed_days), status)
    about: People who are neither infected nor dead at the start
  mixing:
    value: sum(S + V1 + V2 + V3 + sum(E + A + I + R, status), health) + R1 + R2
    symbol: Ñ
    about: Living people who are not isolated
    source: &force "Kim et al., Equation S2"
  prevalence:
    value: sum(unconfirmed_infectiousness * A + I, health, status) / mixing
    about: Infectious share of the people whom one meets
  force:
    value: susceptibility.unvaccinated * beta * (contacts @ prevalence)
    symbol: λ
    about: Force of infection on the unvaccinated
    source: *force
  vaccinated_force:
    value: susceptibility.vaccinated * vaccinated_risk * beta * (vaccinated_contacts @ prevalence)
    symbol: λ_v
    about: Force of infection on the vaccinated, before the vaccine's efficacy
    source: *force
  severe_share:
    value: if(status.vaccinated, vaccinated_severity, severity)
    about: Share of cases that are severe
  severe_fatality:
    value: >-
      if(status.vaccinated, share(vaccinated_fatality, vaccinated_severity),
      if(health.comorbid, comorbid_deaths, 1 - comorbid_deaths) * fatality
      / (health_mix * sum(health_mix * severity, health)))
    symbol: δ
    about: Share of severe patients who die
    source: *table

flows:
  infection: {from: S, to: E.unvaccinated, rate: force, infection: true}
  after_one:
    {from: V1, to: E.vaccinated, rate: (1 - first_efficacy) * vaccinated_force, infection: true}
  after_two:
    {from: V2, to: E.vaccinated, rate: (1 - second_efficacy) * vaccinated_force, infection: true}
  after_three:
    {from: V3, to: E.vaccinated, rate: (1 - third_efficacy) * vaccinated_force, infection: true}
  onset: {from: E, to: {I: confirmed_share, A: 1 - confirmed_share}, rate: 1 / latent_days}
  recovery: {from: A, to: R, rate: 1 / unconfirmed_days}
  confirmation:
    {from: I, to: {Hs: severe_share, Hm: 1 - severe_share}, rate: 1 / confirmation_days}
  release: {from: Hm, to: R, rate: 1 / isolation_days}
  discharge:
    {from: Hs, to: {D: severe_fatality, R: 1 - severe_fatality}, rate: 1 / isolation_days}
  second_dose:
    moves: {V1: V2, R1: R2}
    count: min(doses, (sum(V1) + sum(R1)) / dose_interval)
    about: Those who are due come first
  first_dose:
    moves: {S: V1, R.unvaccinated: R1}
    count: doses - sum(second_dose)
    reserved: plan
    priority: order
    up_to: people * (uptake - initial_coverage)
  booster:
    from: V2
    to: V3
    count: boosters
    reserved: booster_plan
    priority: booster_order

outputs:
  cases: {value: "sum(confirmation, health, status)", about: Confirmed cases}
  all_cases: {value: sum(cases), about: Confirmed cases of all ages}
  severe: {value: sum(Hs), about: Severe patients}
  deaths: {value: sum(discharge.D), about: Deaths a day}
  dead: {value: D, about: "Deaths so far, with those before the start"}
  first_doses: {value: "sum(first_dose, health)", about: First doses}
  rt: {value: reproduction_number(), about: Reproduction number}
