# Figures 1 to 6 of Lee et al. The report draws their Figure 7, the flow diagram, from the model.
# The six that the report shows unfolded come first.

figure_3a_severe:
  title: "Figure 3a: severe patients at each level of distancing, and what happened"
  about: Severe patients are not fitted.
  show: severe
  scenarios: [eased, current, strictest]
  data: severe_patients
  limits: &beds {Beds: 2145}
  from: &shown_from 2021-11-01
figure_3a_cases:
  title: "Figure 3a: cases at each level of distancing, and what happened"
  about: >-
    The paper's forecast fell 14 times short: 9,600 cases on 28 February if the rules stayed, against
    139,463.
  show: cases
  scenarios: [eased, current, strictest]
  data: reported
  limits: &record {December's record: 7828}
  from: *shown_from
  style: log
figure_6a:
  title: "Figure 6a: severe patients if every case gets the pill, and what happened"
  about: In the order of the legend, distancing is 0, 0.59, 0.65, 0.73 and 0.81.
  show: severe
  scenarios: pill
  data: severe_patients
  limits: *beds
  from: *shown_from
  style: log
figure_1c_distancing:
  title: "Figure 1c: distancing and the reproduction number"
  about: The reproduction number is the paper's, a mean over the variants by their prevalence.
  show: [npi, weighted_rt]
  unit: Share removed, and reproduction number
  until: 2022-01-16
  limits: {R = 1: 1}
past_the_paper_cases:
  title: "Past the paper: cases with the assumptions uncertain, and what happened"
  about: &held Each draw is fitted up to 16 January, and then holds its own last distancing.
  show: cases
  data: reported
  limits: *record
  from: *shown_from
  style: log
past_the_paper_severe:
  title: "Past the paper: severe patients with the assumptions uncertain, and what happened"
  about: *held
  show: severe
  data: severe_patients
  limits: *beds
  from: *shown_from

figure_1a:
  title: "Figure 1a: the fit to daily cases"
  show: cases
  data: reported
  until: 2022-01-16
figure_1b:
  title: "Figure 1b: the fit to cumulative cases"
  show: cases
  data: reported
  until: 2022-01-16
  cumulative: true
reproduction:
  title: The reproduction number of each variant, and the paper's mean of them
  about: A variant's number is drawn before it arrives too, and says how it would have spread.
  show: [rt, weighted_rt]
  unit: Reproduction number
  limits: {R = 1: 1}
figure_1c_variants:
  title: "Figure 1c: the variants' shares of cases"
  about: >-
    The shares are not fitted. Sequenced samples hold many travellers, and run ahead of the official
    shares that the paper used.
  show: variant_share
  data: sequenced
  percent: true

figure_2a:
  title: "Figure 2a: the immunity of those who are not infected"
  show: [fully_protected, partly_protected, waned, vaccine_failed, unprotected]
  scenarios: current
  style: stacked
  percent: true
figure_2b:
  title: "Figure 2b: cases by variant and vaccination"
  show: [breakthrough_share, unvaccinated_share]
  scenarios: current
  style: stacked
  percent: true

figure_3b_severe:
  title: "Figure 3b: severe patients with 0, 450,000 and 800,000 boosters a day, and what happened"
  about: &rules The current rules are a distancing of 0.73, and the strictest 0.81.
  show: severe
  scenarios: supply
  data: severe_patients
  limits: *beds
  from: *shown_from
figure_3b_cases:
  title: "Figure 3b: cases with 0, 450,000 and 800,000 boosters a day, and what happened"
  about: *rules
  show: cases
  scenarios: supply
  data: reported
  limits: *record
  from: *shown_from
  style: log
figure_4_cases:
  title: "Figure 4: the risk of infection on 28 February"
  sweep: risk
  show: [unvaccinated_cases, vaccinated_cases]
  unit: Cases for every 100,000
figure_4_severe:
  title: "Figure 4: the risk of severe illness on 28 February"
  sweep: risk
  show: [unvaccinated_severe, vaccinated_severe]
  unit: Severe patients for every 100,000

figure_5_transmissibility_cases:
  title: "Figure 5: cases, by how well Omicron spreads"
  sweep: transmissibility
  show: peak_cases
  limits: *record
figure_5_transmissibility_severe:
  title: "Figure 5: severe patients, by how well Omicron spreads"
  sweep: transmissibility
  show: peak_severe
  limits: *beds
figure_5_severity_cases:
  title: "Figure 5: cases, by how severe Omicron is"
  sweep: severity
  show: peak_cases
  limits: *record
figure_5_severity_severe:
  title: "Figure 5: severe patients, by how severe Omicron is"
  sweep: severity
  show: peak_severe
  limits: *beds
figure_5_booster_cases:
  title: "Figure 5: cases, by how well boosters work against Omicron"
  sweep: booster
  show: peak_cases
  limits: *record
figure_5_booster_severe:
  title: "Figure 5: severe patients, by how well boosters work against Omicron"
  sweep: booster
  show: peak_severe
  limits: *beds

figure_6b:
  title: "Figure 6b: the pills needed at each level of distancing"
  about: >-
    The paper counts 10 pills for each case that would be severe. Its second curve, distancing by how
    well the pill works, stands with the thresholds.
  sweep: pill_supply
  show: pills_needed
  style: log
