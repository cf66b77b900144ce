# These go beyond the paper, which compares four strategies and searches for none. The values under
# `vary` are round assumptions, and nothing is fitted again under them.
boosters:
  about: Boosters, 10,000 a day, in the calibrated model
  builds_on: boosters_all_adults
  flow: booster
  minimise: total_deaths
  measures: total_cases
  strategies: &strategies
    ages_30_to_49:
      tiers: [[30-39, 40-49], &adults [20-29, 30-39, 40-49, 50-59, 60-69, 70+]]
    over_60: {tiers: [[60-69, 70+], *adults]}
    comorbid: {tiers: [{age: *adults, health: comorbid}, *adults]}
    all_adults: {tiers: [*adults]}
  draws: &draws 100
  vary:
    boosters: [5000, 10000, 20000]
    vaccinated_risk["70+"]: {times: [1, 3, 10]}  # 10 gives about the β of the unvaccinated
fewest_deaths:
  about: First doses at low distancing, 10,000 a day
  builds_on: low_10000_all_adults
  flow: first_dose
  minimise: total_deaths
  measures: [total_cases, year_deaths]
  front: [total_cases, total_deaths]
  changes: [2021-03-28, 2021-04-27, 2021-05-27]
  strategies: *strategies
  draws: *draws
  vary:
    beta: {times: [0.4, 0.6, 0.8, 1, 1.2]}
    doses: [5000, 10000, 20000]
    uptake: [0.7, 1]
    first_efficacy: [0.4, 0.61, 0.8]
