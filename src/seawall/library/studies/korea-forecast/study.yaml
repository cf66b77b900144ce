title: What seawall would have forecast for South Korea on 16 January 2022
about: >-
  Lee et al. 2022 (doi:10.21203/rs.3.rs-1322738/v1) stood on 16 January 2022 and forecast 28
  February. This study stands on the same day, with the model and the settings that "seawall new"
  gives any region. It sees no later cases or doses, and only the variant shares that were two
  weeks old. It looks seven weeks ahead.
findings:
  - >-
    For 28 February the paper forecast 9,600 cases, and 139,463 were confirmed. Our forecast is
    {forecast(cases, 2022-02-28)}, with a 95% interval of {forecast_lower(cases, 2022-02-28)} to
    {forecast_upper(cases, 2022-02-28)}.
start: &start 2021-03-01
end: &origin 2022-01-16
model:
  extends: region
  dimensions:
    variant: [other, alpha, delta, omicron]

data:
  cases:
    file: kdca_cases_220515.xlsx
    url: https://raw.githubusercontent.com/cpwoo/ProjectCorona/e6c620a59a5be84ef971129184d7d6a04447aa59/%EC%BD%94%EB%A1%9C%EB%82%98%EB%B0%94%EC%9D%B4%EB%9F%AC%EC%8A%A4%EA%B0%90%EC%97%BC%EC%A6%9D-19_%ED%99%95%EC%A7%84%ED%99%98%EC%9E%90_%EB%B0%9C%EC%83%9D%ED%98%84%ED%99%A9_220515.xlsx
    sha256: e15591327dca1f37a1cd1da67382971e57187fc4488dff8abe83161cda447482
    sheet: 1
    column: 국내발생(명)
    about: Confirmed cases infected in Korea
    source: Korea Disease Control and Prevention Agency (KDCA), edition of 15 May 2022
  severe:
    url: &board https://raw.githubusercontent.com/jooeungen/coronaboard_kr/93043929989e19aa9e7ad60792ec187cca8e8ac7/kr_daily.csv
    sha256: &board_checksum d493a7fe9dd96971eb639535703a5422c9c3739baf08ffa1fed16c98da1c0f83
    column: critical
    about: Severe or critical patients under treatment
    source: &board_source KDCA press releases, compiled by Coronaboard (coronaboard.kr)
  deaths:
    url: *board
    sha256: *board_checksum
    column: death
    cumulative: true
    about: Deaths
    source: *board_source
  first_doses:
    url: &doses https://raw.githubusercontent.com/hamchang0123/epic-om/db2c9f7fb2a863be215cf034f489459a9a2969ef/data/vax_type.xls
    sha256: &doses_checksum 052e1994a8c5b38e2e0ded6ec29c23695ec0aede8255beac2720af2f9f1ceb00
    column: 전체 1차
    about: First doses given
    source: KDCA, as revised up to July 2022
  boosters:
    url: *doses
    sha256: *doses_checksum
    column: 전체 3차
    about: Third doses given
    source: KDCA, as revised up to July 2022
  variants:
    file: variants_south_korea.csv
    url: https://raw.githubusercontent.com/3dgiordano/SARS-CoV-2-Variants/a8be66a0682931101f7080d331d6b352414978cd/data/South%20Korea.csv
    sha256: 1931c1bbb84e39949bf3ec1349ff54db5e55c598dde698a1a13557babea0cb07
    by: variant
    column: {alpha: Alpha - *, delta: Delta - *, omicron: Omicron - *}
    covers: 14
    scale: 0.01
    about: Share of sequenced samples
    source: GISAID, through outbreak.info

# `set` and `fit` are as `seawall new` writes them, but `imported` is not estimated.
set:
  population: {value: 51800000, source: Rounded}
  starting_cases: {data: cases, mean: {from: 2021-02-26, until: 2021-03-04}, otherwise: 0}
  earlier_cases: {data: cases, total: {from: 2020-08-31, until: 2021-02-28}, otherwise: 0}
  first_doses: {data: first_doses, delay: 14, otherwise: 0}
  earlier_first_doses: {data: first_doses, total: {from: 2020-08-17, until: 2021-02-14}, otherwise: 0}
  boosters: {data: boosters, delay: 7, otherwise: 0}
  earlier_boosters: {data: boosters, total: {from: 2020-08-24, until: 2021-02-21}, otherwise: 0}
  first_day: *start
  first_seen: &seen {data: variants, rose_above: 0.01, otherwise: 2100-01-01}
  took_over: {data: variants, rose_above: 0.5, otherwise: 2100-01-01}
  arrival: *seen

fit:
  estimate:
    npi: {every: 7, smooth: 25%, give_or_take: 200%}
    starting_level: {give_or_take: 100%}
    reported_share: {give_or_take: 30%}
    severe_share: {every: 14, smooth: 20%, give_or_take: 200%}
    starting_severe: {give_or_take: 100%}
    fatality: {every: 28, smooth: 30%, give_or_take: 200%}
    starting_deaths: {give_or_take: 100%}
    advantage: {where: is_seen, give_or_take: 50%}
    severity: {where: is_seen, give_or_take: 50%}
    arrival: {where: arrives_later, give_or_take: 20}
    starting_odds: {where: is_there_at_start, give_or_take: 300%}
  match:
    cases: {data: cases, likelihood: negative_binomial, every: 7, min_cv: 5%, weekdays: true}
    severe: {data: severe, likelihood: negative_binomial, every: 7, min_cv: 10%}
    deaths: {data: deaths, likelihood: negative_binomial, every: 7, min_cv: 5%, weekdays: true}
    variant_shares: {data: variants, likelihood: proportion}

forecast:
  origin: *origin
  weeks: 7
  limits: {severe: 2145}  # the paper's beds
  hub: {location: KR}

published:
  The paper's forecast of cases on 28 February:
    published: 9600
    ours: forecast(cases, 2022-02-28)
    kind: predicted
  Cases confirmed on 28 February:
    published: 139463
    ours: forecast(cases, 2022-02-28)
    kind: observed_later
    note: The outcome, from the same workbook.
  Severe patients on 28 February:
    published: 715
    ours: forecast(severe, 2022-02-28)
    kind: observed_later
    note: The outcome.
