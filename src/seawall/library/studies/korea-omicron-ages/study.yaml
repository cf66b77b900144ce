title: Omicron in South Korea by age, and how sure we can be (a reconstruction)
about: >-
  This reconstructs Ko et al. 2022 (J Korean Med Sci 37(26):e209, doi:10.3346/jkms.2022.37.e209)
  from the prose of its supplement and its abstract. Its equations and tables were not at hand, so
  many values are borrowed from two sibling studies, and are marked so. It estimates weekly
  distancing up to 2 February 2022, and asks what would keep severe patients within the beds up to
  31 March. Public data cannot identify the paper's free matrix, so the baseline takes who infects
  whom from a contact survey, and smooths the weeks. The paper's own method is the second fit.
findings:
  - >-
    To keep severe patients within 2,431 beds up to 31 March, distancing must remove
    {100 * threshold(least_distancing)}% of transmission (95% interval
    {100 * lower(least_distancing)}% to {100 * upper(least_distancing)}%), where the paper has 55%.
    That rests on Omicron's severity, which is calibrated to the beds up to 2 February. With the
    paper's method and a borrowed severity, it is {100 * threshold(if_as_published)}%.
  - >-
    Past the paper, with its assumptions uncertain: if the distancing of late January holds, severe
    patients peak at {lower(peak_severe)} to {upper(peak_severe)}. They then peaked at 1,315.
  - >-
    Holding Omicron's imports to 0.1 a day from 24 November would have cut the cases on 3 February
    by {100 * under(prevented_on_3_february, screening)}%. The paper has 87%.
start: 2021-08-01
end: 2022-03-31
model: korea-omicron-ages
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
    url: https://raw.githubusercontent.com/jooeungen/coronaboard_kr/93043929989e19aa9e7ad60792ec187cca8e8ac7/kr_daily.csv
    sha256: d493a7fe9dd96971eb639535703a5422c9c3739baf08ffa1fed16c98da1c0f83
    column: critical
    about: Severe or critical patients under treatment
    source: KDCA press releases, compiled by Coronaboard (coronaboard.kr)
  first_doses_given:
    url: &doses https://raw.githubusercontent.com/hamchang0123/epic-om/db2c9f7fb2a863be215cf034f489459a9a2969ef/data/vax_type.xls
    sha256: &doses_checksum 052e1994a8c5b38e2e0ded6ec29c23695ec0aede8255beac2720af2f9f1ceb00
    column: 전체 1차
    until: &last_known 2022-02-02
    about: First doses given
    source: &revised KDCA, as revised up to July 2022
  second_doses_given:
    url: *doses
    sha256: *doses_checksum
    column: [화이자 2차, 모더나 2차, 아스트라제네카 2차]  # not Janssen, which the weekly table leaves out
    until: *last_known
    about: Second doses given
    source: *revised
  third_doses_given:
    url: *doses
    sha256: *doses_checksum
    column: 전체 3차
    until: *last_known
    about: Boosters given
    source: *revised
  weekly_first_doses:
    url: &weekly https://raw.githubusercontent.com/YunjeongLee/COVID19_SeoulGyeonggi/001c1e8b49495ee2ca2eefae479403594c2373fb/data/vaccine/vaccination_12dose_05031031.xlsx
    sha256: &weekly_checksum fcaacdb92f3df8b49badeb2dd93bcea18c56c4ae276f0d62d764c2bc387abb82
    sheet: 1st dose
    by: age
    column: &dose_bands
      {0-11: 11-, 12-17: 12-17, 18-29: 18-29, 30-39: 30-39, 40-49: 40-49, 50-59: 50-59,
       60-69: 60-69, 70-79: 70-79, 80+: 80+}
    cumulative: true
    begins: 2021-02-26
    shift: -1  # the totals are as of 00:00
    until: &last_by_age 2022-01-01  # later rows have other bands under the same headings
    regroup: counts
    about: First doses by age, about weekly
    source: &typed_up KDCA press releases, typed up by a modelling group
  weekly_second_doses:
    {url: *weekly, sha256: *weekly_checksum, sheet: 2nd dose, by: age, column: *dose_bands,
     cumulative: true, begins: 2021-02-26, shift: -1, until: *last_by_age, regroup: counts,
     about: "Second doses by age, about weekly", source: *typed_up}
  weekly_third_doses:
    {url: *weekly, sha256: *weekly_checksum, sheet: 3rd dose, by: age, column: *dose_bands,
     cumulative: true, begins: 2021-10-12, shift: -1, until: *last_by_age, regroup: counts,
     about: "Boosters by age, about weekly", source: *typed_up}
  first_doses_by_age:
    {url: *doses, sha256: *doses_checksum, column: 전체 1차, until: *last_by_age,
     shared_by: weekly_first_doses, about: First doses given by age, source: *revised}
  sequenced:
    file: variants_south_korea.csv
    url: https://raw.githubusercontent.com/3dgiordano/SARS-CoV-2-Variants/a8be66a0682931101f7080d331d6b352414978cd/data/South%20Korea.csv
    sha256: 1931c1bbb84e39949bf3ec1349ff54db5e55c598dde698a1a13557babea0cb07
    column: Omicron - *
    covers: 14
    scale: 0.01
    about: Omicron's share of sequenced samples
    source: GISAID, through outbreak.info
  home:
    kind: matrix
    url: https://raw.githubusercontent.com/epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c/data/South_Korea/contact_matrices/prem_2021/contacts_matrix_home.csv
    sha256: 7aa081765bb0c3d1e82a6e13a833a3afa6cfad369de207ddde6902892903f79d
    labels: &five_years
      [0-4, 5-9, 10-14, 15-19, 20-24, 25-29, 30-34, 35-39, 40-44, 45-49, 50-54, 55-59, 60-64, 65-69,
       70-74, 75+]
    about: Contacts at home
    source: &prem Prem et al. 2021, a projection for South Korea before the pandemic, through Epydemix
  school:
    kind: matrix
    url: https://raw.githubusercontent.com/epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c/data/South_Korea/contact_matrices/prem_2021/contacts_matrix_school.csv
    sha256: 56edda1cf8feee484ec9ba64ea32351ca6542fba7ea32e27cfe103ed7fab166a
    labels: *five_years
    about: Contacts at school
    source: *prem
  work:
    kind: matrix
    url: https://raw.githubusercontent.com/epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c/data/South_Korea/contact_matrices/prem_2021/contacts_matrix_work.csv
    sha256: b0d1aaa0a8adf0a384a165320224103494d67632387a341652cc98a011db9911
    labels: *five_years
    about: Contacts at work
    source: *prem
  community:
    kind: matrix
    url: https://raw.githubusercontent.com/epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c/data/South_Korea/contact_matrices/prem_2021/contacts_matrix_community.csv
    sha256: 38cec6a8f97326bf1383b7d27b0be696a02b6b5f8901edd41d0e3b7fa39b6231
    labels: *five_years
    about: Contacts elsewhere
    source: *prem

# Effectiveness and the days to protection are borrowed from Ko et al. 2021, Table 5.
matrices:
  under_delta:
    {about: "Under Delta, from a contact survey", contacts: [home, school, work, community],
     cases: reported_by_age, population: people, from: 2021-08-01, until: 2021-12-31,
     doses: first_doses_by_age, early_protection: 0.8, day_before: true,
     effectiveness: &against_delta [0.88, 0.87, 0.85, 0.84, 0.85, 0.69, 0.76, 0.86],
     days_to_protection: &days_to_protection [35, 36, 40, 42, 39, 64, 53, 39]}
  free:
    {about: "Under Delta, by the paper's method",
     cases: reported_by_age, population: people, from: 2021-08-01, until: 2021-12-31,
     doses: first_doses_by_age, early_protection: 0.8, day_before: true,
     effectiveness: *against_delta, days_to_protection: *days_to_protection}

set:
  population: {data: people}
  transmission:
    data: under_delta
    r0: &delta_r0 {delta: 6.24}
    with: &untouched
      {npi: 0, first_doses: 0, second_doses: 0, boosters: 0, initial_cases: 0, initial_severe: 0,
       earlier_cases: 0, earlier_first_doses: 0, earlier_second_doses: 0}
    source: Scaled to a basic reproduction number that is borrowed from Lee et al. 2022, Table 2
  initial_cases: {data: reported_by_age, mean: {from: 2021-07-25, until: 2021-07-31}}
  initial_severe: {data: severe_patients, mean: {from: 2021-08-01, until: 2021-08-01}}
  earlier_cases: {data: reported_by_age, total: {until: 2021-07-31}}
  earlier_first_doses: {data: first_doses_by_age, total: {until: 2021-07-31}}
  earlier_second_doses: {data: weekly_second_doses, total: {until: 2021-07-17}}
  # The forecasts use no doses from after 2 February. The 300,000 boosters a day are the paper's.
  first_doses: {data: first_doses_given, otherwise: 0}
  second_doses: {data: second_doses_given, delay: 14, otherwise: 0}
  boosters: {data: third_doses_given, otherwise: 300000}
  first_dose_ages: {data: weekly_first_doses, otherwise: 0}
  second_dose_ages: {data: weekly_second_doses, delay: 14, otherwise: 0}
  booster_ages: {data: weekly_third_doses, otherwise: 0}

fit:
  smoothed:
    until: *last_known
    estimate:
      npi: {every: 7, smooth: 0.1}
      advantage.omicron: &advantage {between: [0.5, 5]}
      # Around the borrowed 0.27. With no prior, many draws make Omicron harmless.
      relative_severity.omicron: {prior: "lognormal(lower=0.07, upper=1)"}
    match:
      cases: {data: reported, likelihood: negative_binomial}
      omicron_share: &shares {data: sequenced, likelihood: proportion, from: 2021-11-15}
      severe: {data: severe_patients, likelihood: negative_binomial, from: 2021-11-24}
  # Its last four days hold the Lunar New Year, so it is no forecast until distancing is set.
  as_published:
    about: The paper's method, which is no forecast
    set: {transmission: {data: free, r0: *delta_r0, with: *untouched}}
    until: *last_known
    estimate: {npi: {every: 7}, advantage.omicron: *advantage}
    match:
      cases: {data: reported, likelihood: normal, cumulative: true}
      omicron_share: *shares

measures:
  peak_severe:
    value: peak(severe, 2022-02-03, 2022-03-31)
    about: Most severe patients at once, 3 February to 31 March
  peak_cases:
    value: peak(cases, 2022-02-03, 2022-03-31)
    about: Most cases in a day, 3 February to 31 March
  cases_on_3_february: {value: "value_on(cases, 2022-02-03)", about: Cases on 3 February}
  prevented_on_3_february:
    value: reduction(cases_on_3_february, baseline)
    about: Share of the cases on 3 February that are prevented
  later_cases:
    {value: "total(cases, 2022-02-03, 2022-03-31)", about: "Cases, 3 February to 31 March"}
  manageable_cases:
    value: 2431 * value_on(sum(cases) / (new_severe * severe_days), 2022-03-31)
    about: Daily cases that 2,431 beds could bear for good, if as severe as on 31 March
  total_cases: {value: total(cases), about: Cases since 1 August}
  total_severe: {value: total(new_severe), about: Severe cases since 1 August}

# The levels are the two ends of the paper's estimates, its threshold, and one below that.
scenarios:
  distancing_31: {about: Distancing of 0.31, starting: &forecast 2022-02-03, set: {npi: 0.31}}
  distancing_45: {about: Distancing of 0.45, starting: *forecast, set: {npi: 0.45}}
  distancing_55: {about: Distancing of 0.55, starting: *forecast, set: &threshold {npi: 0.55}}
  distancing_73: {about: Distancing of 0.73, starting: *forecast, set: {npi: 0.73}}
  boosters:
    about: Distancing of 0.55, boosters a day
    starting: *forecast
    set: *threshold
    cross: {speed: {none: {boosters: 0}, 600k: {boosters: 600000}}}
  antivirals:
    about: Distancing of 0.55, antivirals
    starting: *forecast
    set: *threshold
    cross:
      ages:
        none: {antiviral_coverage: 0}
        from_40: &from_40 {antiviral_coverage: [0, 0, 0, 1, 1, 1, 1, 1]}
  screening: {about: Imports held to 0.1 a day, set: {imports: 0.1}}

sweeps:
  screening:
    about: Omicron's imports, from the day on which screening is tightened
    vary:
      imports: [0.1, 0.5]
      starting: {range: [2021-11-24, 2022-01-19], step: 7}
    measures: [cases_on_3_february, prevented_on_3_february]
  manageable:
    about: The manageable level at Omicron's equilibrium, by its severity and the days in a bed
    builds_on: omicron
    vary:
      severe_days: [7, 14, 21, 28]
      relative_severity.omicron: [0.03, 0.06, 0.12, 0.27, 0.5, 1]
    measures: [manageable_cases]

thresholds:
  least_distancing:
    about: The least distancing for 2,431 beds, with 300,000 boosters a day
    starting: *forecast
    lowest: npi
    keep: &within_beds peak_severe <= 2431
  nine_in_ten:
    {about: "The least distancing for 2,431 beds, with the assumptions uncertain",
     starting: *forecast, lowest: npi, keep: *within_beds, chance: 90%}
  with_more_antivirals:
    {about: "The least distancing for 2,431 beds, with antivirals from the age of 40",
     starting: *forecast, set: *from_40, lowest: npi, keep: *within_beds}
  if_as_published:
    {about: "The least distancing for 2,431 beds, by the paper's method", builds_on: as_published,
     starting: *forecast, lowest: npi, keep: *within_beds}
  by_boosters:
    {about: "The least distancing for 2,431 beds, by the boosters a day", starting: *forecast,
     lowest: npi, keep: *within_beds, along: {boosters: {range: [0, 600000], step: 100000}}}
  by_severity:
    {about: "The least distancing for 2,431 beds, by Omicron's severity beside Delta's",
     starting: *forecast, lowest: npi, keep: *within_beds,
     along: {relative_severity.omicron: {range: [0.03, 0.3], step: 0.03}}}

# Past the paper. The ranges are round assumptions, about a factor of 1.5 or 2 either way.
uncertainty:
  draws: 200
  inputs:
    latent_days: lognormal(lower=1.33, upper=3)
    efficacy.omicron: &efficacy {times: "uniform(min=0.67, max=1.33)"}
    booster_efficacy.omicron: *efficacy
    protected_days: lognormal(lower=150, upper=600)
    boosted_days: lognormal(lower=150, upper=600)
    immune_days: lognormal(lower=60, upper=240)
    imports: {times: "lognormal(lower=0.5, upper=2)"}
  scenarios: [distancing_31, distancing_45, distancing_55, distancing_73, screening]
  thresholds: [least_distancing]
  chances:
    overflow: {when: peak_severe > 2431, about: "severe patients overflow 2,431 beds"}

sensitivity:
  drivers:
    about: The paper's ten inputs
    method: prcc
    starting: 2021-09-01
    samples: 10000
    vary:
      npi: &tenth {times: {between: [0.9, 1.1]}}
      latent_days: *tenth
      infectious_days: *tenth
      efficacy: *tenth
      protected_days: *tenth
      boosted_days: *tenth
      imports: *tenth
      arrival: {between: [2021-11-10, 2021-12-08]}
      antiviral_efficacy: *tenth
      antiviral_start: {between: [2021-12-31, 2022-01-28]}
    measures: [total_cases, total_severe]
    from: 2021-09-01
    every: 7

# With no births, deaths and arrivals leave no equilibrium. First courses end where they stand.
equilibrium:
  delta:
    about: Delta alone, at the distancing of 23 November, with no more doses and no deaths
    as_of: 2021-11-23
    # With that day's boosters for ever, Delta dies out.
    set: {fatality: 0, imports: 0, first_doses: 0, second_doses: 0, boosters: 0}
    manageable: {cases: cases, patients: severe, beds: 1067}
  omicron:
    about: Omicron, at a distancing of 0.55, with 300,000 boosters a day and no deaths
    builds_on: distancing_55
    as_of: *forecast
    set: {fatality: 0, imports: 0, first_doses: 0, second_doses: 0, antiviral_start: 2021-08-01}
    manageable:
      {cases: cases, patients: severe, beds: {october: 1067, january: 2145, february: 2431}}
