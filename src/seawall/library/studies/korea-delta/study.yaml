title: Distancing, vaccination and the Delta variant in South Korea, by age
about: >-
  This repeats Ko et al. (doi:10.1051/mmnp/2022024). It estimates who infected whom before and under
  Delta, and how much distancing cut transmission up to 8 October 2021. It then asks how soon
  distancing could be eased within 1,067 beds, and what faster vaccination would have done. The
  paper's line list is not public, so the matrices come from daily cases by age. Charts are numbered
  as in the paper.
findings:
  - >-
    Public data do not settle the size of the waves, since they do not identify who infects whom.
    Easing to a distancing of 0.52 on 8 October peaks at {lower(peak_cases, oct8_s3)} to
    {upper(peak_cases, oct8_s3)} cases a day, where the paper has 8,207.
  - >-
    The first day to ease that far and stay within 1,067 beds is between {lower(safe_s3)} and
    {upper(safe_s3)}. The paper has 16 October.
  - >-
    Past the paper: Korea eased its rules on 1 November, and severe patients reached 1,151. Easing
    to 0.64 on that day overflows the beds in {100 * chance(overflow, nov1_s2)}% of the draws; or if
    vaccines wane, which the paper leaves out, in {100 * chance(overflow, waning_nov1_s2)}%.
  - >-
    Under a steady distancing of 0.67, vaccinating 400,000 adults a day from February leaves
    {lower(year_deaths, rollout_400k)} to {upper(year_deaths, rollout_400k)} dead in the year,
    against {lower(year_deaths, rollout_200k)} to {upper(year_deaths, rollout_200k)} at 200,000 a
    day. Both may be too few: the model has half the deaths that were observed up to 8 October.
start: 2021-02-26
end: 2022-02-25
model:
  extends: korea-delta
  parameters:
    waning_rate:
      {value: 0, about: Rate at which protection against infection is lost, source: None in the paper}
  formulas:
    spread:
      value: infectious_days * (transpose(transmission) @ population) / population
      about: Infections that a case of each age causes, with nobody immune and no distancing
  flows:
    waning: {from: [P_part, P_full], to: U, rate: waning_rate}
charts: charts.yaml
published: published.yaml

data:
  reported:
    file: &cases kdca_cases_220515.xlsx
    url: &cases_url https://raw.githubusercontent.com/cpwoo/ProjectCorona/e6c620a59a5be84ef971129184d7d6a04447aa59/%EC%BD%94%EB%A1%9C%EB%82%98%EB%B0%94%EC%9D%B4%EB%9F%AC%EC%8A%A4%EA%B0%90%EC%97%BC%EC%A6%9D-19_%ED%99%95%EC%A7%84%ED%99%98%EC%9E%90_%EB%B0%9C%EC%83%9D%ED%98%84%ED%99%A9_220515.xlsx
    sha256: &cases_checksum e15591327dca1f37a1cd1da67382971e57187fc4488dff8abe83161cda447482
    sheet: 2
    column: 계(명)
    about: Confirmed cases
    source: &kdca Korea Disease Control and Prevention Agency (KDCA), edition of 15 May 2022
  reported_by_age:
    file: *cases
    url: *cases_url
    sha256: *cases_checksum
    sheet: 2
    by: age
    column:
      {0-9: 0-9세, 10-19: 10-19세, 20-29: 20-29세, 30-39: 30-39세, 40-49: 40-49세, 50-59: 50-59세,
       60-69: 60-69세, 70-79: 70-79세, 80+: 80세이상}
    regroup: counts
    population: residents
    about: Confirmed cases by age
    source: *kdca
  residents:
    kind: table
    values:
      {0-9: 3927428, 10-19: 4772917, 20-29: 6771959, 30-39: 6834586, 40-49: 8287143,
       50-59: 8644918, 60-69: 6840597, 70-79: 3710261, 80+: 2034333}
    about: People in the bands of the cases
    source: Ministry of the Interior and Safety, residents on 28 February 2021
  people:
    kind: table
    values:
      {0-17: 7209856, 18-29: 7619756, 30-39: 6686639, 40-49: 8109221, 50-59: 8570076,
       60-69: 7140703, 70-79: 3757129, 80+: 2255736}
    about: People
    source: KDCA's denominators for vaccination in 2021 (residents, December 2020)
  severe_patients:
    url: &daily https://raw.githubusercontent.com/jooeungen/coronaboard_kr/93043929989e19aa9e7ad60792ec187cca8e8ac7/kr_daily.csv
    sha256: &daily_checksum d493a7fe9dd96971eb639535703a5422c9c3739baf08ffa1fed16c98da1c0f83
    column: critical
    about: Severe or critical patients under treatment
    source: &coronaboard KDCA press releases, compiled by Coronaboard (coronaboard.kr)
  reported_deaths:
    url: *daily
    sha256: *daily_checksum
    column: death
    cumulative: true
    about: Deaths
    source: *coronaboard
  weekly_doses:
    url: https://raw.githubusercontent.com/YunjeongLee/COVID19_SeoulGyeonggi/001c1e8b49495ee2ca2eefae479403594c2373fb/data/vaccine/vaccination_12dose_05031031.xlsx
    sha256: fcaacdb92f3df8b49badeb2dd93bcea18c56c4ae276f0d62d764c2bc387abb82
    sheet: 1st dose
    by: age
    column:
      {0-11: 11-, 12-17: 12-17, 18-29: 18-29, 30-39: 30-39, 40-49: 40-49, 50-59: 50-59,
       60-69: 60-69, 70-79: 70-79, 80+: 80+}
    cumulative: true
    begins: 2021-02-26
    shift: -1  # the totals are as of 00:00
    until: 2021-10-10
    regroup: counts
    about: First doses by age, about weekly
    source: KDCA press releases, typed up by a modelling group
  first_doses_given:
    url: https://raw.githubusercontent.com/hamchang0123/epic-om/db2c9f7fb2a863be215cf034f489459a9a2969ef/data/vax_type.xls
    sha256: 052e1994a8c5b38e2e0ded6ec29c23695ec0aede8255beac2720af2f9f1ceb00
    column: 전체 1차
    until: &last_known 2021-10-08
    shared_by: weekly_doses
    about: First doses given
    source: KDCA, as revised up to July 2022
  sequenced:
    file: variants_south_korea.csv
    url: https://raw.githubusercontent.com/3dgiordano/SARS-CoV-2-Variants/a8be66a0682931101f7080d331d6b352414978cd/data/South%20Korea.csv
    sha256: 1931c1bbb84e39949bf3ec1349ff54db5e55c598dde698a1a13557babea0cb07
    column: Delta - *
    covers: 14
    scale: 0.01
    about: Delta's share of sequenced samples
    source: GISAID, through outbreak.info

# Appendix B and Figure 2. Effectiveness and the days to protection are those of Table 5.
matrices:
  before_delta:
    about: Before Delta
    cases: reported_by_age
    population: people
    from: 2021-02-26
    until: 2021-06-30
    day_before: true
    doses: first_doses_given
    effectiveness: [0.94, 0.93, 0.91, 0.90, 0.91, 0.76, 0.83, 0.92]
    days_to_protection: &days_to_protection [35, 36, 40, 42, 39, 64, 53, 39]
  under_delta:
    about: Under Delta
    cases: reported_by_age
    population: people
    from: 2021-08-01
    until: 2021-09-10
    day_before: true
    doses: first_doses_given
    effectiveness: &against_delta [0.88, 0.87, 0.85, 0.84, 0.85, 0.69, 0.76, 0.86]
    days_to_protection: *days_to_protection
  # Not in the paper. It foretells held-out days better; before Delta, reciprocity does worse.
  under_delta_reciprocal:
    about: Under Delta, held reciprocal
    cases: reported_by_age
    population: people
    from: 2021-08-01
    until: 2021-09-10
    day_before: true
    doses: first_doses_given
    effectiveness: *against_delta
    days_to_protection: *days_to_protection
    reciprocal: true

set:
  population: {data: people}
  # Appendix C
  transmission.pre_delta:
    data: before_delta
    r0: {pre_delta: 3.17}
    with: &untouched
      {npi: 0, first_doses: 0, initial_cases: 0, earlier_cases: 0, initial_severe: 0}
  transmission.delta:
    data: under_delta
    r0: &delta_r0 {delta: 6.2449}  # 1.97 times as much
    with: *untouched
  # The paper does not give its starting state.
  initial_cases: {data: reported_by_age, mean: {from: 2021-02-19, until: 2021-02-25}}
  earlier_cases: {data: reported_by_age, total: {until: 2021-02-25}}
  initial_severe: {data: severe_patients, mean: {from: 2021-02-26, until: 2021-02-26}}
  first_doses: {data: first_doses_given, otherwise: 0}
  doses_before_goal: {data: first_doses_given, total: {until: *last_known}}
  too_young: {value: {0-17: 7209856}, source: "Ko et al., Section 5.1: ages 0-17 are not vaccinated"}
  coverage_goal: {value: 0.85, source: "Ko et al., Section 4.3"}

fit:
  baseline:
    until: *last_known
    estimate: &estimates
      npi:
        changes:
          [2021-03-26, 2021-04-16, 2021-06-04, 2021-06-16, 2021-07-12, 2021-07-26, 2021-08-09,
           2021-09-06, 2021-09-20]
      imported: {between: [0.01, 1000]}
    match: &matches
      cases: {data: reported, likelihood: normal, cumulative: true}
      delta_share: {data: sequenced, likelihood: proportion}
  # The data leave the matrices open. This shows how much the forecasts depend on them.
  reciprocal:
    about: Delta's matrix held reciprocal
    set:
      transmission.delta: {data: under_delta_reciprocal, r0: *delta_r0, with: *untouched}
    until: *last_known
    estimate: *estimates
    match: *matches
  # Past the paper
  waning:
    about: Vaccines wane
    set: {waning_rate: {value: 0.003367, source: "Lee et al. 2022, Table 2 (297 days)"}}
    until: *last_known
    estimate: *estimates
    match: *matches

measures:
  peak_cases:
    value: peak(cases, 2021-10-08, 2021-12-31)
    about: Most cases in a day, 8 October to 31 December
  peak_severe:
    value: peak(severe, 2021-10-08, 2021-12-31)
    about: Most severe patients at once, 8 October to 31 December
  deaths_in_2021:
    value: total(deaths, 2021-02-26, 2021-12-31)
    about: Deaths, 26 February to 31 December
  year_cases: {value: total(cases), about: Cases in the year}
  year_deaths: {value: total(deaths), about: Deaths in the year}
  year_peak_severe: {value: peak(severe), about: Most severe patients at once in the year}

# The levels of distancing are the paper's estimates and not ours, so that the forecasts compare.
scenarios:
  # Figure 5. These make oct8_s1, oct8_s2 and seven more.
  oct8:
    about: Eased on 8 October
    starting: 2021-10-08
    cross: &levels
      level: {s1: &s1 {npi: 0.69}, s2: &s2 {npi: 0.64}, s3: &s3 {npi: 0.52}}
  oct18: {about: Eased on 18 October, starting: 2021-10-18, cross: *levels}
  nov1: {about: Eased on 1 November, starting: 2021-11-01, cross: *levels}
  reciprocal_oct8_s3:
    about: "Eased on 8 October: s3, with the reciprocal matrix"
    builds_on: reciprocal
    starting: 2021-10-08
    set: *s3
  waning_nov1:
    about: Vaccines wane, and eased on 1 November
    builds_on: waning
    starting: 2021-11-01
    cross: {level: {s2: *s2, s3: *s3}}
  earlier_fatality:
    about: Fatality as observed before the start
    set:
      fatality.unvaccinated:
        value: [0, 0.00007, 0.00052, 0.00095, 0.0032, 0.0132, 0.0641, 0.2062]
        source: KDCA's deaths over cases by age, up to 25 February 2021
  # Figure 6
  rollout:
    about: Doses a day
    set: {npi: 0.67, first_doses: 0, coverage_goal: 0}
    cross:
      speed: {200k: {rollout_doses: 200000}, 400k: {rollout_doses: 400000}}

sweeps:
  # Figure 7
  arrival:
    about: A year of vaccination, oldest first, by its speed, Delta's arrival and distancing
    builds_on: rollout_200k
    vary:  # neighbouring runs are solved together, which is quicker if they share their doses
      rollout_doses: [150000, 200000, 400000]
      arrival: {range: [2021-02-26, 2021-05-17], step: 1}
      npi: {range: [0.52, 0.78], step: 0.001}
    measures: [year_cases, year_deaths, year_peak_severe]

thresholds:
  safe_s3:
    about: The first day to ease distancing to 0.52 (s3) and stay within 1,067 beds in 2021
    set: *s3
    earliest: starting
    between: &autumn [2021-10-08, 2021-12-31]
    keep: &within_beds peak_severe <= 1067
  safe_s2:
    about: The first day to ease distancing to 0.64 (s2) and stay within 1,067 beds in 2021
    set: *s2
    earliest: starting
    between: *autumn
    keep: *within_beds
  safe_s1:
    about: The first day to ease distancing to 0.69 (s1) and stay within 1,067 beds in 2021
    set: *s1
    earliest: starting
    between: *autumn
    keep: *within_beds
  safe_s3_reciprocal:
    about: The first day to ease distancing to 0.52 (s3), if Delta's matrix is reciprocal
    builds_on: reciprocal
    set: *s3
    earliest: starting
    between: *autumn
    keep: *within_beds

# Each draw has its own two matrices, and its own fit. The ranges are round assumptions.
uncertainty:
  draws: 200
  inputs:
    efficacy: {times: "uniform(min=0.94, max=1.06)"}
    severe_share.vaccinated: {times: "lognormal(lower=0.67, upper=1.5)"}
  scenarios: [oct8_s3, oct18_s3, nov1_s3, oct8_s2, nov1_s2, waning_nov1, rollout]
  thresholds: [safe_s3, safe_s2, safe_s1]
  chances:
    overflow: {when: peak_severe > 1067, about: "severe patients overflow 1,067 beds in 2021"}
