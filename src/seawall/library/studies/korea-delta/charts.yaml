# Figures 3 to 7 of Ko et al. The report draws their Figure 1 from the model, and their Figure 2
# from the matrices. The six that it shows unfolded come first.

past_the_paper:
  title: "Past the paper: severe patients with the assumptions uncertain, and what happened"
  about: Distancing is eased to 0.64 on 1 November. Neither scenario has boosters.
  show: severe
  scenarios: [nov1_s2, waning_nov1_s2]
  data: severe_patients
  limits: &beds {Beds: 1067}
  from: &shown_from 2021-09-01
  until: &year_end 2021-12-31
  style: log
figure_5c:
  title: "Figure 5c: severe patients after easing, and what happened"
  about: The level s2 is a distancing of 0.64, and s3 of 0.52. Severe patients are not fitted.
  show: severe
  scenarios: &easing [oct8_s3, oct18_s3, nov1_s3, oct8_s2, oct18_s2, nov1_s2]
  data: severe_patients
  limits: *beds
  from: *shown_from
  until: *year_end
  style: log
figure_5b:
  title: "Figure 5b: cases after easing, and what happened"
  about: &levels The level s2 is a distancing of 0.64, and s3 of 0.52.
  show: cases
  scenarios: *easing
  data: reported
  from: *shown_from
  until: *year_end
  style: log
two_matrices:
  title: How much the forecast depends on Delta's matrix
  about: Distancing is eased to 0.52 on 8 October. Each matrix has its own fit.
  show: cases
  scenarios: [oct8_s3, reciprocal_oct8_s3]
  data: reported
  from: 2021-07-01
  until: *year_end
  style: log
figure_6c:
  title: "Figure 6c: severe patients, by the speed of vaccination"
  about: &rollout >-
    40 million adults are vaccinated, oldest first. Distancing is 0.67, and Delta arrives on 19 April.
  show: severe
  scenarios: rollout
  limits: *beds
  style: log
figure_7h:
  title: "Figure 7h: most severe patients at once, with 200,000 doses a day"
  sweep: arrival
  show: year_peak_severe
  at: {rollout_doses: 200000}
  style: log
  limits: *beds
figure_3a_distancing:
  title: "Figure 3a: distancing and the reproduction number"
  about: The reproduction number is a mean over the variants, by their prevalence.
  show: [npi, weighted_rt]
  unit: Share removed, and reproduction number
  until: &last_fitted 2021-10-08
  limits: &one {R = 1: 1}

figure_3a_shares:
  title: "Figure 3a: Delta's share of cases, and the share of people who are fully protected"
  show: [delta_share, fully_protected]
  data: sequenced
  until: *last_fitted
  percent: true
figure_3b:
  title: "Figure 3b: the fit to daily cases"
  show: cases
  data: reported
  until: *last_fitted
figure_3c:
  title: "Figure 3c: the fit to cumulative cases"
  show: cases
  data: reported
  until: *last_fitted
  cumulative: true

figure_4a:
  title: "Figure 4a: daily cases by age"
  about: &by_age Distancing is fitted to the total. The ages follow from the two matrices.
  show: cases
  data: reported_by_age
  until: *last_fitted
figure_4b:
  title: "Figure 4b: cumulative cases by age"
  about: *by_age
  show: cases
  data: reported_by_age
  until: *last_fitted
  cumulative: true

figure_5a:
  title: "Figure 5a: the reproduction number after easing"
  about: *levels
  show: weighted_rt
  limits: *one
  scenarios: *easing
  from: *shown_from
  until: *year_end
figure_5d:
  title: "Figure 5d: deaths after easing, and what happened"
  about: The level s2 is a distancing of 0.64, and s3 of 0.52. Deaths are not fitted.
  show: deaths
  scenarios: *easing
  data: reported_deaths
  until: *year_end
  cumulative: true
figure_5_s1:
  title: "Figure 5: severe patients after the slightest easing"
  about: The level s1 is 0.69, nearly that of the last phase, so its date hardly matters.
  show: severe
  scenarios: [oct8_s1, oct18_s1, nov1_s1]
  limits: *beds
  from: *shown_from
  until: *year_end
figure_6a:
  title: "Figure 6a: the reproduction number, by the speed of vaccination"
  about: *rollout
  show: weighted_rt
  limits: *one
  scenarios: rollout
figure_6a_delta:
  title: "Figure 6a: Delta's share of cases, by the speed of vaccination"
  about: *rollout
  show: delta_share
  scenarios: rollout
  percent: true
figure_6b:
  title: "Figure 6b: cases, by the speed of vaccination"
  about: *rollout
  show: cases
  scenarios: rollout
  style: log
figure_6d:
  title: "Figure 6d: deaths, by the speed of vaccination"
  show: deaths
  scenarios: rollout
  cumulative: true
  style: log
figure_6e:
  title: "Figure 6e: cases by age, with 200,000 doses a day"
  show: cases
  scenarios: rollout_200k
  cumulative: true
  style: stacked
figure_6e_400k:
  title: "Figure 6e: cases by age, with 400,000 doses a day"
  show: cases
  scenarios: rollout_400k
  cumulative: true
  style: stacked
figure_6f:
  title: "Figure 6f: deaths by age, with 200,000 doses a day"
  show: deaths
  scenarios: rollout_200k
  cumulative: true
  style: stacked
figure_6f_400k:
  title: "Figure 6f: deaths by age, with 400,000 doses a day"
  show: deaths
  scenarios: rollout_400k
  cumulative: true
  style: stacked

figure_7a:
  title: "Figure 7a: cases in the year, with 150,000 doses a day"
  sweep: arrival
  show: year_cases
  at: {rollout_doses: 150000}
  style: log
figure_7b:
  title: "Figure 7b: cases in the year, with 200,000 doses a day"
  sweep: arrival
  show: year_cases
  at: {rollout_doses: 200000}
  style: log
figure_7c:
  title: "Figure 7c: cases in the year, with 400,000 doses a day"
  sweep: arrival
  show: year_cases
  at: {rollout_doses: 400000}
  style: log
figure_7d:
  title: "Figure 7d: deaths in the year, with 150,000 doses a day"
  sweep: arrival
  show: year_deaths
  at: {rollout_doses: 150000}
  style: log
figure_7e:
  title: "Figure 7e: deaths in the year, with 200,000 doses a day"
  sweep: arrival
  show: year_deaths
  at: {rollout_doses: 200000}
  style: log
figure_7f:
  title: "Figure 7f: deaths in the year, with 400,000 doses a day"
  sweep: arrival
  show: year_deaths
  at: {rollout_doses: 400000}
  style: log
figure_7g:
  title: "Figure 7g: most severe patients at once, with 150,000 doses a day"
  sweep: arrival
  show: year_peak_severe
  at: {rollout_doses: 150000}
  style: log
  limits: *beds
figure_7i:
  title: "Figure 7i: most severe patients at once, with 400,000 doses a day"
  sweep: arrival
  show: year_peak_severe
  at: {rollout_doses: 400000}
  style: log
  limits: *beds
