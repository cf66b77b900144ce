title: The booster paper's model, fitted to Chungbuk's real cases
about: >-
  Figure S1 of Kim, Lee and Kim 2022 (doi:10.3389/fpubh.2022.896713) fits their model to the
  province's cumulative cases in four periods, whose dates the supplement does not give. This fits
  the same model to a whole year of them, with one level of transmission for each fortnight. We found
  no public cases by age, so the ages keep the proportions of β that “chungbuk-boosters” finds at low
  distancing.
findings:
  - >-
    Up to 13 January 2022 the reproduction number was {mean(rt, 2021-02-26, 2022-01-13)} on average,
    and at most {peak(rt, 2021-02-26, 2022-01-13)}. The paper's high, moderate and low distancing
    have 1.05, 1.23 and 1.91. Under Omicron it was {mean(rt, 2022-01-14, 2022-02-24)}.
  - >-
    The calibrated booster period of “chungbuk-boosters” starts with 1,300 infections a day. This fit
    reaches that on {booster_start}.
start: 2021-02-26
end: 2022-02-24
model: chungbuk-boosters

data:
  reported:
    file: kdca_cases_220515.xlsx
    url: https://raw.githubusercontent.com/cpwoo/ProjectCorona/e6c620a59a5be84ef971129184d7d6a04447aa59/%EC%BD%94%EB%A1%9C%EB%82%98%EB%B0%94%EC%9D%B4%EB%9F%AC%EC%8A%A4%EA%B0%90%EC%97%BC%EC%A6%9D-19_%ED%99%95%EC%A7%84%ED%99%98%EC%9E%90_%EB%B0%9C%EC%83%9D%ED%98%84%ED%99%A9_220515.xlsx
    sha256: e15591327dca1f37a1cd1da67382971e57187fc4488dff8abe83161cda447482
    sheet: 4
    column: 충북
    about: Confirmed cases in Chungbuk
    source: Korea Disease Control and Prevention Agency (KDCA), edition of 15 May 2022
  doses_given:
    url: &doses https://raw.githubusercontent.com/hamchang0123/epic-om/db2c9f7fb2a863be215cf034f489459a9a2969ef/data/vax_type.xls
    sha256: &doses_checksum 052e1994a8c5b38e2e0ded6ec29c23695ec0aede8255beac2720af2f9f1ceb00
    column: [전체 1차, 전체 2차]
    scale: &by_population 0.0309  # 1.6 of 51.8 million
    about: First and second doses, as the province's share of Korea's
    source: &revised KDCA, as revised up to July 2022
  boosters_given:
    url: *doses
    sha256: *doses_checksum
    column: 전체 3차
    scale: *by_population
    about: Third doses, as the province's share of Korea's
    source: *revised

# The level of transmission takes up whatever is wrong in these.
set:
  beta:
    value: [0.0969, 0.0238, 0.0242, 0.0138, 0.0171, 0.0400, 0.1365, 0.0652]
    source: The estimates of chungbuk-boosters at low distancing
  doses: {data: doses_given, otherwise: 0}
  boosters: {data: boosters_given, otherwise: 0}
  order: &by_age
    value: {tiers: [70+, 60-69, 50-59, [20-29, 30-39, 40-49], 10-19]}
    source: Assumed. Roughly Korea's order
  booster_order: *by_age
  second_efficacy:
    steps: {2022-01-14: 0.386}
    source: Assumed. Against Omicron, as in chungbuk-boosters
  third_efficacy:
    steps: {2021-02-26: 0.9, 2022-01-14: 0.755}
    source: Assumed. That of two doses until Omicron, and then Table S1's

fit:
  estimate:
    susceptibility: {by: [], every: 14, between: [0.05, 5], smooth: 25%}
    initial_infections: {between: [1, 100]}
  match:
    all_cases: {data: reported, likelihood: negative_binomial, every: 7}

measures:
  early_cases: {value: "total(cases, 2021-02-26, 2022-01-13)", about: Cases before Omicron}
  omicron_cases: {value: "total(cases, 2022-01-14)", about: Cases under Omicron}
  booster_start:
    value: first_day(sum(infection + after_one + after_two + after_three) > 1300)
    about: The first day with 1,300 infections

charts:
  two_doses:
    title: Cases so far, before Omicron (as in Figure S1, A to C)
    show: all_cases
    data: reported
    cumulative: true
    until: 2022-01-13
  booster_period:
    title: Cases so far, under Omicron (as in Figure S1, D)
    show: all_cases
    data: reported
    cumulative: true
    from: 2022-01-14
  reproduction:
    title: The reproduction number, and the paper's at its three levels of distancing
    show: rt
    limits: {High: 1.05, Moderate: 1.23, Low: 1.91}
