title: Who gets boosters and first doses first in Chungbuk, South Korea
about: >-
  This repeats Kim, Lee and Kim 2022 (Front Public Health 10:896713, doi:10.3389/fpubh.2022.896713):
  four priority strategies for boosters, and for first doses at three levels of distancing (its
  “NPI”) and four speeds. It is fitted to the paper's simulations with no vaccine, not to observed
  cases. The way round of the contact matrices, the population, one fatality and the booster period's
  start were chosen with the paper's tables in view, so those figures are marked as calibrated. The
  dates are nominal: 24 August is day 180.
findings:
  - >-
    Of the paper's four ways to give 10,000 boosters a day, ages 30 to 49 first leaves the fewest
    dead, as it found: {under(total_deaths, boosters_ages_30_to_49)} (its 320), against
    {under(total_deaths, boosters_over_60)} (370) with 60 and over first, and
    {under(total_deaths, booster_period)} with none. That is a calibration to its Table S7. Without
    it the order is the same, but the two leave only
    {under(total_deaths, uncalibrated_ages_30_to_49)} and
    {under(total_deaths, uncalibrated_over_60)}. In this model no vaccinated person under 70 dies,
    and boosters mostly shield the unvaccinated.
  - >-
    For first doses, with little distancing and 10,000 doses a day, serving ages 30 to 49 first
    prevents {100 * under(reduction(total_cases, baseline), low_10000_ages_30_to_49)}% of cases, but
    leaves {under(total_deaths, low_10000_ages_30_to_49)} dead in 180 days (the paper has 4,020).
    Serving adults with a chronic illness (“comorbid”) first prevents
    {100 * under(reduction(total_cases, baseline), low_10000_comorbid)}%
    of cases, and leaves {under(total_deaths, low_10000_comorbid)} dead. That misses the paper's
    1,304, perhaps because we vaccinate all of a tier before the next.
start: 2021-02-26
end: 2022-02-25
model: chungbuk-boosters
charts: charts.yaml
published: published.yaml
allocation: allocation.yaml

# The paper's no-vaccine columns, and nothing else.
data:
  low_cases:
    by: age
    covers: 180
    about: Cases in 180 days at low distancing, as the paper simulates them
    source: Kim et al., Table S4, no vaccine
    values:
      2021-08-24: {0-9: 113470, 10-19: 127700, 20-29: 135040, 30-39: 116560,
                   40-49: 162700, 50-59: 219370, 60-69: 180580, 70+: 73590}
  moderate_cases:
    by: age
    covers: 180
    about: Cases in 180 days at moderate distancing, as the paper simulates them
    source: Kim et al., Table S5, no vaccine
    values:
      2021-08-24: {0-9: 1582, 10-19: 2550.3, 20-29: 11265, 30-39: 8078.8,
                   40-49: 5491.8, 50-59: 6277.2, 60-69: 6674.3, 70+: 4194.1}
  high_cases:
    by: age
    covers: 180
    about: Cases in 180 days at high distancing, as the paper simulates them
    source: Kim et al., Table S6, no vaccine
    values:
      2021-08-24: {0-9: 126.96, 10-19: 133.83, 20-29: 211.71, 30-39: 345.92,
                   40-49: 330.35, 50-59: 409.32, 60-69: 213.29, 70+: 105.3}
  high_deaths:
    by: age
    about: Deaths by day 180 at high distancing, as the paper simulates them
    source: Kim et al., Table S6, no vaccine
    values:
      2021-08-24: {40-49: 1.22, 50-59: 4.85, 60-69: 13.11, 70+: 53.46}
  high_year:
    covers: 365
    about: Cases in a year at high distancing, as the paper simulates them
    source: Kim et al., Table S8, no vaccine
    values: {2022-02-25: 8839}
  booster_cases:
    by: age
    covers: 180
    about: Cases in the booster period, as the paper simulates them
    source: Kim et al., Table S7, no vaccine
    values:
      2021-08-24: {0-9: 37051, 10-19: 39572, 20-29: 17156, 30-39: 13569,
                   40-49: 20553, 50-59: 32849, 60-69: 19565, 70+: 8490.3}
  booster_deaths:
    by: age
    about: Deaths by the end of the booster period, as the paper simulates them
    source: Kim et al., Table S7, no vaccine
    values:
      2021-08-24: {40-49: 4.01, 50-59: 17.28, 60-69: 61.69, 70+: 379.83}

# The three levels share one start. The fit `high` estimates it, and the others take this copy.
set:
  initial_infections: {value: 6.154, source: &copied The estimate at high distancing}
  initial_deaths: {value: [0, 0, 0, 0, 1.006, 3.424, 10.774, 47.747], source: *copied}

# Each fit has as many unknowns as figures, so it meets them exactly.
fit:
  baseline:
    about: Low distancing, no vaccine
    set: {initial_factor: 1}  # so that only the booster period's start is drawn
    estimate: {beta: &chance {between: [0.005, 0.2]}}
    match: {cases: {data: low_cases, likelihood: poisson}}
  moderate:
    about: Moderate distancing, no vaccine
    set:
      initial_factor: 1
      contacts: &moderate
        0-9:   [2.8955, 1.1184, 0.7713, 2.8172, 2.2154, 1.1036, 0.4765, 0.3091]
        10-19: [0.9309, 12.6679, 2.0161, 1.9800, 4.5035, 2.2556, 0.4664, 0.5812]
        20-29: [0.4895, 1.5371, 5.4112, 2.5068, 2.8135, 2.6672, 0.5185, 0.2234]
        30-39: [1.8147, 1.5322, 2.5445, 6.8415, 4.3429, 2.8282, 1.2612, 0.6198]
        40-49: [1.1644, 2.8437, 2.3302, 3.5436, 6.8624, 3.3186, 1.0025, 0.9898]
        50-59: [0.5131, 1.2600, 1.9543, 2.0415, 2.9358, 4.6024, 0.9100, 0.6248]
        60-69: [0.2815, 0.3310, 0.4827, 1.1566, 1.1267, 1.1562, 0.9181, 0.2788]
        70+:   [0.1326, 0.2995, 0.1510, 0.4128, 0.8078, 0.5764, 0.2024, 0.2670]
      vaccinated_contacts: *moderate
    estimate: {beta: *chance}
    match: {cases: {data: moderate_cases, likelihood: poisson}}
  high:
    about: High distancing, no vaccine
    set:
      initial_factor: 1
      contacts: &high
        0-9:   [2.4899, 1.0755, 0.7787, 3.0329, 2.3260, 0.9999, 0.5166, 0.3624]
        10-19: [0.8953, 9.1443, 1.8583, 1.9715, 4.7194, 2.1686, 0.4782, 0.6711]
        20-29: [0.4942, 1.4167, 5.6183, 2.5980, 3.0901, 2.9685, 0.5419, 0.2217]
        30-39: [1.9536, 1.5256, 2.6370, 7.4018, 4.5860, 2.9224, 1.2882, 0.6175]
        40-49: [1.2225, 2.9800, 2.5593, 3.7420, 7.6844, 3.5225, 0.9702, 1.0124]
        50-59: [0.4649, 1.2114, 2.1750, 2.1095, 3.1162, 5.0776, 0.8698, 0.6224]
        60-69: [0.3051, 0.3394, 0.5045, 1.1814, 1.0905, 1.1050, 0.9921, 0.2571]
        70+:   [0.1555, 0.3459, 0.1499, 0.4112, 0.8264, 0.5742, 0.1867, 0.2853]
      vaccinated_contacts: *high
    estimate:
      beta: *chance
      initial_infections: {between: [0.1, 100]}
      initial_deaths["40-49"]: &dead {between: [0, 200]}
      initial_deaths["50-59"]: *dead
      initial_deaths["60-69"]: *dead
      initial_deaths["70+"]: *dead
    match:
      cases: {data: high_cases, likelihood: poisson}
      all_cases: {data: high_year, likelihood: poisson}
      dead: {data: high_deaths, likelihood: poisson}
  # The paper gives neither this period's start nor its length, nor the β of the vaccinated.
  booster_period:
    about: Booster period, no boosters
    set:
      initial_coverage: &coverage
        value: [0, 0.39, 0.91, 0.88, 0.91, 0.95, 0.95, 0.89]
        source: Assumed. Korea on 9 December 2021 (Korea Disease Control and Prevention Agency)
      second_efficacy: &waned
        value: 0.386
        source: Assumed. Two doses against Omicron after waning, in Lee et al. 2022
      initial_infections:  # which the figures with no boosters do not identify
        value: 1300
        source: Calibrated. Of three starts, the one that came nearest to Table S7 with boosters
    estimate:
      beta: {between: [0.001, 1]}
      vaccinated_risk["40-49"]: &risk {between: [0.01, 10]}
      vaccinated_risk["50-59"]: *risk
      vaccinated_risk["60-69"]: *risk
      vaccinated_risk["70+"]: *risk
    match:
      cases: &booster_cases {data: booster_cases, likelihood: poisson}
      # The paper prints these to 0.01. They are no counts, and as few events they would be vague.
      dead: {data: booster_deaths, likelihood: normal, dispersion: 0.01}
  # What we assumed before we had compared anything with the table's boosters.
  uncalibrated:
    about: Booster period as first assumed, no boosters
    set:
      initial_coverage: *coverage
      second_efficacy: *waned
      initial_factor: 1
      initial_infections:
        {value: 80, source: Assumed. Chungbuk's daily cases in mid-December 2021}
    estimate: {beta: *chance}
    match: {cases: *booster_cases}

# The fits are to simulated figures, so nearly all of an interval comes from these round assumptions.
# Each draw is fitted again.
uncertainty:
  method: laplace
  draws: 100
  inputs:
    # 80 to 3,000 a day: about Chungbuk's cases in December 2021, and in late February 2022.
    initial_factor: lognormal(lower=0.06, upper=2.3)
    first_efficacy: uniform(min=0.4, max=0.8)
    third_efficacy: uniform(min=0.6, max=0.9)
  scenarios: [boosters]

measures:
  total_cases: {value: "total(cases, 2021-02-26, 2021-08-24)", about: Cases in 180 days}
  total_deaths: {value: "value_on(dead, 2021-08-24)", about: Deaths by day 180}
  peak_severe: {value: peak(severe), about: Most severe patients at once}
  year_cases: {value: total(cases), about: Cases in a year}
  year_deaths: {value: "value_on(dead, 2022-02-25)", about: Deaths after a year}

# A strategy's first tier is the paper's. That doses then go to all other adults is an assumption.
scenarios:
  # This makes low_5000_ages_30_to_49 and 15 more.
  low:
    about: Low distancing
    cross: &campaigns
      doses_a_day:
        {5000: {doses: 5000}, 7500: {doses: 7500}, 10000: {doses: 10000}, 15000: {doses: 15000}}
      strategy:
        ages_30_to_49:
          order: &ages_30_to_49
            tiers: [[30-39, 40-49], &adults [20-29, 30-39, 40-49, 50-59, 60-69, 70+]]
        over_60:
          order: &over_60 {tiers: [[60-69, 70+], *adults]}
        comorbid:
          order: &comorbid {tiers: [{age: *adults, health: comorbid}, *adults]}
        all_adults:
          order: &all_adults {tiers: [*adults]}
  moderate: {about: Moderate distancing, builds_on: moderate, cross: *campaigns}
  high: {about: High distancing, builds_on: high, cross: *campaigns}
  boosters:
    about: Boosters
    builds_on: booster_period
    set: {boosters: 10000}
    cross: &booster_campaigns
      strategy:
        ages_30_to_49: {booster_order: *ages_30_to_49}
        over_60: {booster_order: *over_60}
        comorbid: {booster_order: *comorbid}
        all_adults: {booster_order: *all_adults}
  uncalibrated:
    about: Boosters as first assumed
    builds_on: uncalibrated
    set: {boosters: 10000}
    cross: *booster_campaigns

sweeps:
  speed:
    about: Doses a day, at low distancing
    vary:
      order: &strategies
        choices:
          ages_30_to_49: *ages_30_to_49
          over_60: *over_60
          comorbid: *comorbid
          all_adults: *all_adults
      doses: &supply {range: [0, 20000], step: 1000}
    measures: &outcomes [total_cases, total_deaths]
  ceiling:
    about: The share of each group that takes a dose, at low distancing
    vary:
      order: *strategies
      uptake: {range: [0.5, 1], step: 0.1}
      doses: [5000, 7500, 10000, 15000]
    measures: *outcomes
  efficacy:
    about: The efficacy of the second and third doses, with boosters for all adults
    builds_on: boosters_all_adults
    vary:
      second_efficacy: {range: [0.2, 0.6], step: 0.05}
      third_efficacy: {range: [0.6, 0.95], step: 0.05}
    measures: *outcomes
  booster_supply:
    about: Boosters a day
    builds_on: booster_period
    vary: {booster_order: *strategies, boosters: *supply}
    measures: *outcomes

# Table S10. The two labels of `susceptibility` stand for the paper's β and βv. Each change holds from
# the second day, so that the first state stays as it is: the model derives that from ρ.
sensitivity:
  low_ages_30_to_49:
    about: Low distancing, ages 30 to 49 first
    builds_on: low_10000_ages_30_to_49
    method: local
    starting: &second_day 2021-02-27
    vary: &nudged
      [susceptibility.unvaccinated, susceptibility.vaccinated,
       confirmed_share.unvaccinated, confirmed_share.vaccinated,
       first_efficacy, second_efficacy, doses, dose_interval]
    measures: year_cases
  low_over_60:
    {about: "Low distancing, 60 and over first", builds_on: low_10000_over_60,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  low_comorbid:
    {about: "Low distancing, the comorbid first", builds_on: low_10000_comorbid,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  low_all_adults:
    {about: "Low distancing, all adults", builds_on: low_10000_all_adults,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  moderate_ages_30_to_49:
    {about: "Moderate distancing, ages 30 to 49 first", builds_on: moderate_10000_ages_30_to_49,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  moderate_over_60:
    {about: "Moderate distancing, 60 and over first", builds_on: moderate_10000_over_60,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  moderate_comorbid:
    {about: "Moderate distancing, the comorbid first", builds_on: moderate_10000_comorbid,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  moderate_all_adults:
    {about: "Moderate distancing, all adults", builds_on: moderate_10000_all_adults,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  high_ages_30_to_49:
    {about: "High distancing, ages 30 to 49 first", builds_on: high_10000_ages_30_to_49,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  high_over_60:
    {about: "High distancing, 60 and over first", builds_on: high_10000_over_60,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  high_comorbid:
    {about: "High distancing, the comorbid first", builds_on: high_10000_comorbid,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
  high_all_adults:
    {about: "High distancing, all adults", builds_on: high_10000_all_adults,
     method: local, starting: *second_day, vary: *nudged, measures: year_cases}
