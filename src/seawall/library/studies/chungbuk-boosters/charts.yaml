cases_with_boosters:
  title: Daily cases in the booster period, with 10,000 boosters a day
  about: The period's start is calibrated to the paper's Table S7, and its length is assumed.
  show: all_cases
  scenarios: [booster_period, boosters]
  until: &day_180 2021-08-24
cases_at_low_npi:
  title: Daily cases at low distancing, with 10,000 doses a day
  show: all_cases
  scenarios: &low
    [baseline, low_10000_ages_30_to_49, low_10000_over_60, low_10000_comorbid, low_10000_all_adults]
  until: *day_180
severe_at_low_npi:
  title: Severe patients at low distancing, with 10,000 doses a day
  show: severe
  scenarios: *low
  until: *day_180
reproduction:
  title: The reproduction number at low distancing, with 10,000 doses a day
  show: rt
  scenarios: *low
  until: *day_180
  limits: {R = 1: 1}
rollout:
  title: Who gets the first doses if ages 60 and over come first
  about: First doses fall as second doses come due.
  show: first_doses
  scenarios: low_10000_over_60
  style: stacked
  until: *day_180
