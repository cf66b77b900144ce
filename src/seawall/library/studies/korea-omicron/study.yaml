title: Distancing, boosters and antiviral pills against Omicron in South Korea
about: >-
  This repeats Lee et al. 2022 (doi:10.21203/rs.3.rs-1322738/v1). It estimates how much distancing
  cut transmission up to 16 January 2022, and asks what would keep severe patients within 2,145
  beds up to 28 February. Read the thresholds as what followed from the knowledge of January 2022,
  not as what was needed: the charts draw what happened over the forecasts. Like the paper's, they
  hold to 28 February and no longer, since patients are still rising on that day. Charts are numbered
  as in the paper.
findings:
  - >-
    The paper's main answer is the least distancing for 2,145 beds: 0.67 with no pill, 0.66 with a
    90% booster and 0.54 with an 89% pill. Ours are {threshold(no_pill)},
    {threshold(better_booster)} and {threshold(with_pill)}. Distancing is the share of transmission
    that is removed.
  - >-
    The paper's forecast fell 14 times short: it expected 9,600 cases on 28 February, and 139,463
    were confirmed. Our forecast is {under(last_cases, current)}. Yet only 715 patients were severe
    that day, a third of the beds, and never more than 1,315 in the weeks after.
  - >-
    Past the paper: with its assumptions uncertain, the least distancing with no pill has a 95%
    interval of {lower(no_pill)} to {upper(no_pill)}, and {threshold(likely_no_pill)} is enough in
    nine draws of ten. A draw with a faster Omicron needs more, but also finds that January's rules
    remove more.
  - >-
    If those rules stay, the draws give {lower(last_cases)} to {upper(last_cases)} cases on
    28 February, which still falls short. They give {lower(last_severe)} to {upper(last_severe)}
    severe patients, which holds the 715, but from too few cases that are too often severe.
start: 2021-02-26
end: 2022-02-28
model: korea-omicron
charts: charts.yaml
published: published.yaml

data:
  reported:
    file: kdca_cases_220515.xlsx
    url: https://raw.githubusercontent.com/cpwoo/ProjectCorona/e6c620a59a5be84ef971129184d7d6a04447aa59/%EC%BD%94%EB%A1%9C%EB%82%98%EB%B0%94%EC%9D%B4%EB%9F%AC%EC%8A%A4%EA%B0%90%EC%97%BC%EC%A6%9D-19_%ED%99%95%EC%A7%84%ED%99%98%EC%9E%90_%EB%B0%9C%EC%83%9D%ED%98%84%ED%99%A9_220515.xlsx
    sha256: e15591327dca1f37a1cd1da67382971e57187fc4488dff8abe83161cda447482
    sheet: 1
    column: 국내발생(명)
    about: Confirmed cases infected in Korea
    source: Korea Disease Control and Prevention Agency (KDCA), edition of 15 May 2022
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
    until: 2022-01-16
    about: First doses given
    source: KDCA, as revised up to July 2022
  boosters_given:
    url: *doses
    sha256: *doses_checksum
    column: 전체 3차
    until: 2022-01-16
    about: Third doses given
    source: KDCA, as revised up to July 2022
  sequenced:
    file: variants_south_korea.csv
    url: https://raw.githubusercontent.com/3dgiordano/SARS-CoV-2-Variants/a8be66a0682931101f7080d331d6b352414978cd/data/South%20Korea.csv
    sha256: 1931c1bbb84e39949bf3ec1349ff54db5e55c598dde698a1a13557babea0cb07
    by: variant
    column: {delta: Delta - *, omicron: Omicron - *}
    covers: 14
    scale: 0.01
    about: Share of sequenced samples
    source: GISAID, through outbreak.info

# The forecasts use no doses from after 16 January. The paper assumes the 450,000 boosters a day,
# and is silent on first doses.
set:
  first_doses: {data: first_doses_given, otherwise: 0}
  boosters: {data: boosters_given, otherwise: 450000}

fit:
  until: 2022-01-16
  estimate:
    npi: {every: 14}
  match:
    cases: {data: reported, likelihood: normal, cumulative: true}

measures:
  peak_cases:
    value: peak(cases, 2022-01-17, 2022-02-28)
    about: Most cases in a day, 17 January to 28 February
  peak_severe:
    value: peak(severe, 2022-01-17, 2022-02-28)
    about: Most severe patients at once, 17 January to 28 February
  last_cases:
    value: value_on(cases, 2022-02-28)
    about: Cases on 28 February
  last_severe:
    value: value_on(severe, 2022-02-28)
    about: Severe patients on 28 February
  case_growth:
    value: last_cases / value_on(cases, 2022-02-27) - 1
    about: Daily growth of cases at the end of February, as a share
  severe_growth:
    value: value_on(severe, 2022-02-28) / value_on(severe, 2022-02-27) - 1
    about: Daily growth of severe patients at the end of February, as a share
  pills_needed:
    value: total(pills, 2022-01-17, 2022-02-28)
    about: Pills needed, 17 January to 28 February
  unvaccinated_cases:
    value: 100000 * value_on(cases * sum(unvaccinated_share) / unvaccinated_people, 2022-02-28)
    about: Cases for every 100,000 unvaccinated people on 28 February
  vaccinated_cases:
    value: 100000 * value_on(cases * sum(breakthrough_share) / vaccinated_people, 2022-02-28)
    about: Cases for every 100,000 vaccinated people on 28 February
  unvaccinated_severe:
    value: 100000 * value_on(Qs.unvaccinated / unvaccinated_people, 2022-02-28)
    about: Severe patients for every 100,000 unvaccinated people on 28 February
  vaccinated_severe:
    value: 100000 * value_on((severe - Qs.unvaccinated) / vaccinated_people, 2022-02-28)
    about: Severe patients for every 100,000 vaccinated people on 28 February

# The levels of distancing are the paper's estimates and not ours, so that the forecasts compare.
scenarios:
  # Figure 3a
  eased:
    about: Eased as in November (0.65)
    starting: &forecast 2022-01-17
    set: &eased {npi: 0.65}
  current:
    about: January's rules stay (0.73)
    starting: *forecast
    set: &current {npi: 0.73}
  strictest:
    about: The strictest of 2021 (0.81)
    starting: *forecast
    set: &strictest {npi: 0.81}
  # Figure 3b. This makes supply_none_current, supply_450k_current and four more.
  supply:
    about: Boosters a day
    starting: *forecast
    cross:
      boosters: {none: {boosters: 0}, 450k: {boosters: 450000}, 800k: {boosters: 800000}}
      distancing: {current: *current, strictest: *strictest}
  # Figure 6a
  pill:
    about: Pill for all
    starting: *forecast
    set: {pill_coverage: 1}
    cross:
      distancing:
        no_distancing: {npi: 0}
        loosest: {npi: 0.59}
        eased: *eased
        current: *current
        strictest: *strictest

sweeps:
  # Figure 4
  risk:
    about: Risk to the vaccinated and the unvaccinated, at four levels of distancing
    starting: *forecast
    vary: {npi: [0.59, 0.65, 0.73, 0.81]}
    measures: [unvaccinated_cases, vaccinated_cases, unvaccinated_severe, vaccinated_severe]
  # Figure 5
  transmissibility:
    about: If Omicron spreads from half to twice as well as Delta
    starting: *forecast
    vary:
      npi: &levels {range: [0.5, 0.85], step: 0.01}
      r0.omicron: {range: [3.12, 12.48], step: 0.26}
    measures: [peak_cases, peak_severe]
  severity:
    about: If Omicron is anything from harmless to as severe as Delta
    starting: *forecast
    vary:
      npi: *levels
      severe_share.omicron: {range: [0, 0.0228], count: 21}
    measures: [peak_cases, peak_severe]
  booster:
    about: If boosters protect anything from nobody to everybody against Omicron
    starting: *forecast
    vary:
      npi: *levels
      booster_efficacy.omicron: {range: [0, 1], step: 0.05}
    measures: [peak_cases, peak_severe]
  # Figure 6b
  pill_supply:
    about: Pills needed at each level of distancing
    starting: *forecast
    set: {pill_coverage: 1}
    vary: {npi: {range: [0, 0.81], step: 0.01}}
    measures: [pills_needed]

thresholds:
  # The paper's three main answers
  no_pill:
    about: The least distancing for 2,145 beds, with no pill
    starting: *forecast
    lowest: npi
    keep: &within_beds peak_severe <= 2145
  with_pill:
    about: The least distancing for 2,145 beds, if every case gets a pill that is 89% effective
    starting: *forecast
    set: {pill_coverage: 1}
    lowest: npi
    keep: *within_beds
  better_booster:
    about: The least distancing for 2,145 beds, if boosters are 90% effective against Omicron
    starting: *forecast
    set: {booster_efficacy: {omicron: 0.9}}
    lowest: npi
    keep: *within_beds
  # Figure 5
  useless_booster:
    about: The least distancing for 2,145 beds, if boosters do nothing against Omicron
    starting: *forecast
    set: {booster_efficacy: {omicron: 0}}
    lowest: npi
    keep: *within_beds
  faster_omicron:
    about: The least distancing for 2,145 beds, if Omicron spreads twice as well as Delta
    starting: *forecast
    set: {r0: {omicron: 12.48}}
    lowest: npi
    keep: *within_beds
  milder_omicron:
    about: The least distancing for 2,145 beds, if Omicron is a fifth as severe as Delta
    starting: *forecast
    set: {severe_share: {omicron: 0.00456}}
    lowest: npi
    keep: *within_beds
  # Figure 6b
  by_pill_efficacy:
    about: The least distancing for 2,145 beds, by how well the pill works (Figure 6b)
    starting: *forecast
    set: {pill_coverage: 1}
    lowest: npi
    keep: *within_beds
    along: {pill_efficacy: {range: [0, 0.95], step: 0.05}}
  # Figure 3a
  below_record:
    about: The least distancing that keeps cases within December's record of 7,828 a day
    starting: *forecast
    lowest: npi
    keep: peak_cases <= 7828
  cases_falling:
    about: The least distancing under which cases are falling at the end of February
    starting: *forecast
    lowest: npi
    between: &before_saturation [0.59, 1]  # with less, the wave can burn out by then
    keep: case_growth <= 0
  severe_falling:
    about: The least distancing under which severe patients are falling at the end of February
    starting: *forecast
    lowest: npi
    between: *before_saturation
    keep: severe_growth <= 0
  # Past the paper
  likely_no_pill:
    about: The least distancing for 2,145 beds in nine draws of ten, with no pill
    starting: *forecast
    lowest: npi
    keep: *within_beds
    chance: 90%
  likely_with_pill:
    about: The least distancing for 2,145 beds in nine draws of ten, if every case gets a pill
    starting: *forecast
    set: {pill_coverage: 1}
    lowest: npi
    keep: *within_beds
    chance: 90%

# Past the paper. Each draw refits distancing under its own assumptions, so January's rules are
# the baseline, which holds the draw's last value, and not the paper's 0.73.
uncertainty:
  draws: 200
  scenarios: [baseline]
  thresholds: [no_pill, with_pill, better_booster]
  inputs:
    # From Delta's, which the paper's sources say that it passes, to the top of Figure 5.
    r0.omicron: lognormal(lower=6.24, upper=12.48)
    # The range of Figure 5: from harmless to as severe as Delta.
    severe_share.omicron: uniform(min=0, max=0.0228)
    # These are round assumptions about the paper's values.
    booster_efficacy.omicron: {times: 'uniform(min=0.75, max=1.25)'}
    imported.omicron: lognormal(lower=50, upper=200)
    severe_days: lognormal(lower=10, upper=20)
    pill_efficacy: uniform(min=0.8, max=0.98)
  chances:
    overflow:
      when: peak_severe > 2145
      about: the beds overflow by 28 February under January's rules
