past_the_paper:
  title: "Past the paper: severe patients with the assumptions uncertain, and what happened"
  about: Distancing stays as in late January. The fit ends on 2 February.
  show: severe
  data: severe_patients
  limits: &beds {Beds: 2431}
  from: 2021-11-01
forecast_severe:
  title: Severe patients by the distancing from 3 February, and what happened
  show: severe
  scenarios: &levels [distancing_31, distancing_45, distancing_55, distancing_73]
  data: severe_patients
  limits: *beds
  from: &shown_from 2022-01-01
  style: log
forecast_cases:
  title: Cases by the distancing from 3 February, and what happened
  about: The rules for testing changed on 3 February.
  show: cases
  scenarios: *levels
  data: reported
  from: *shown_from
  style: log
forecast_boosters:
  title: Severe patients by the boosters a day
  about: Distancing is 0.55. The middle line has 300,000 a day.
  show: severe
  scenarios: [boosters_none, distancing_55, boosters_600k]
  limits: *beds
  from: *shown_from
forecast_antivirals:
  title: Severe patients by who gets antivirals
  about: Distancing is 0.55. On the middle line they go to those aged 65 and over.
  show: severe
  scenarios: [antivirals_none, distancing_55, antivirals_from_40]
  limits: *beds
  from: *shown_from
border_screening:
  title: Cases if screening had held Omicron's imports to 0.1 a day
  about: Distancing is as fitted in both.
  show: cases
  scenarios: [baseline, screening]
  data: reported
  from: 2021-11-24
  until: 2022-02-03
distancing_by_fit:
  title: Weekly distancing, smoothed and by the paper's method
  about: The paper's values run from 0.31 to 0.73. The last four days hold the Lunar New Year.
  show: npi
  scenarios: &fits [baseline, as_published]
  limits: {Paper's lowest: 0.31, Paper's highest: 0.73}
  until: &last_fitted 2022-02-02
screening_day:
  title: Cases prevented on 3 February, by the day on which screening is tightened
  about: Unscreened, 1.05 people a day enter with Omicron. Distancing is as fitted.
  sweep: screening
  show: prevented_on_3_february
  percent: true
manageable:
  title: The manageable level, by Omicron's severity and the days in a bed
  about: It is for 2,431 beds, and is proportional to their number.
  sweep: manageable
  show: manageable_cases
  style: log

daily_cases:
  title: The fit to daily cases
  show: cases
  scenarios: *fits
  data: reported
  until: *last_fitted
severe_patients:
  title: The fit to severe patients
  about: Only the baseline is fitted to them, from 24 November. Delta's severity is borrowed.
  show: severe
  scenarios: *fits
  data: severe_patients
  until: *last_fitted
cases_by_age:
  title: Daily cases by age, which are not fitted
  about: &by_age >-
    Distancing is fitted to the total. The ages follow from the matrix, which comes from these cases
    up to December.
  show: cases
  data: reported_by_age
  until: *last_fitted
cumulative_by_age:
  title: Cumulative cases by age, which are not fitted
  about: *by_age
  show: cases
  data: reported_by_age
  until: *last_fitted
  cumulative: true
