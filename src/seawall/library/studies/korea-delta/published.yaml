# The figures in the text of Ko et al., with a note on each that we miss.
#
# A tolerance goes by the kind of figure, never by how near ours comes:
#   distancing 0.04; a reproduction number 15%; people, and ratios of people, 25%; a share 0.05;
#   a date 7 days; arithmetic on rounded inputs, one in its last digit.

Figure 5:
  kind: predicted
  main: true
  values:
    Most cases in a day, if eased to 0.52 on 8 October:
      published: 8207
      ours: under(peak_cases, oct8_s3)
      tolerance: 25%
      note: &matrix >-
        Matrix. The paper's matrices are not public, and daily cases by age identify none of the
        entries of Delta's. Our single value means little beside its range.
    Most cases in a day, if eased to 0.52 on 18 October:
      published: 4385
      ours: under(peak(cases, 2021-10-18, 2021-12-31), oct18_s3)
      tolerance: 25%
      note: *matrix
    Most cases in a day, if eased to 0.52 on 1 November:
      published: 1961
      ours: under(peak(cases, 2021-11-01, 2021-12-31), nov1_s3)
      tolerance: 25%
      note: *matrix
    Most severe patients, if eased to 0.52 on 8 October:
      published: 1617
      ours: under(peak_severe, oct8_s3)
      tolerance: 25%
      note: *matrix
    Most severe patients, if eased to 0.52 on 18 October:
      published: 879
      ours: under(peak_severe, oct18_s3)
      tolerance: 25%
      note: *matrix
    Most severe patients, if eased to 0.52 on 1 November:
      {published: 1067, ours: "under(peak_severe, nov1_s3)", tolerance: at most}
    Most severe patients, if eased to 0.64 on 8 October:
      {published: 1067, ours: "under(peak_severe, oct8_s2)", tolerance: at most}
    Deaths, if eased to 0.52 on 8 October:
      published: 6528
      ours: under(deaths_in_2021, oct8_s3)
      tolerance: 25%
      note: &deaths >-
        Deaths. The paper has no equation for them. We read f as the share of all cases that die. Read
        as a daily rate among severe patients, which is the unit in Table 3, it gives about four times
        as many.
    Deaths, if eased to 0.52 on 18 October:
      published: 3847
      ours: under(deaths_in_2021, oct18_s3)
      tolerance: 25%
      note: *deaths
    Deaths, if eased to 0.52 on 1 November:
      published: 2313
      ours: under(deaths_in_2021, nov1_s3)
      tolerance: 25%
      note: *deaths
    First safe day to ease to 0.52:
      published: 2021-10-16
      ours: threshold(safe_s3)
      tolerance: 7
Figure 6:
  kind: predicted
  main: true
  values:
    Highest reproduction number with 200,000 doses a day:
      {published: 1.4, ours: "under(peak(weighted_rt), rollout_200k)", tolerance: 15%}
    Most cases in a day with 200,000 doses a day:
      {published: 2000, ours: "under(peak(cases), rollout_200k)", tolerance: at least}
    Most severe patients with 200,000 doses a day:
      {published: 600, ours: "under(year_peak_severe, rollout_200k)", tolerance: at least}
    Deaths with 200,000 doses a day, for each death with 400,000:
      published: 4.48
      ours: under(year_deaths, rollout_200k) / under(year_deaths, rollout_400k)
      tolerance: 25%
      note: *matrix
    Share of cases at ages 18-29, with 200,000 doses a day:
      {published: 0.34, ours: 'under(total(cases["18-29"]) / year_cases, rollout_200k)', tolerance: 0.05}
    Share of deaths at 80 and over, with 200,000 doses a day:
      {published: 0.68, ours: 'under(total(deaths["80+"]) / year_deaths, rollout_200k)', tolerance: 0.05}
# The paper says only that these are much higher under Delta.
Figure 2:
  kind: calibrated
  main: true
  tolerance: at least
  values:
    More infections that a case causes under Delta, at ages 18-29:
      published: 0
      ours: spread.delta["18-29"] - spread.pre_delta["18-29"]
      note: >-
        Implausible. Our matrix has these ages infect nobody under Delta. Daily cases by age cannot
        tell them apart as sources from the ages that rise and fall with them.
    More infections that a case causes under Delta, at ages 30-39:
      published: 0
      ours: spread.delta["30-39"] - spread.pre_delta["30-39"]
      tolerance: none
      note: No test. Our matrix has these ages infect nobody before Delta, so any value would pass.
Table 1:
  kind: calibrated
  values:
    Distancing in phase 1, 26 February to 25 March:
      {published: 0.64, ours: "value_on(npi, 2021-02-26)", tolerance: 0.04}
    Lowest reproduction number in phase 1:
      {published: 1.13, ours: "lowest(weighted_rt, 2021-02-26, 2021-03-25)", tolerance: 15%}
    Highest reproduction number in phase 1:
      {published: 1.14, ours: "peak(weighted_rt, 2021-02-26, 2021-03-25)", tolerance: 15%}
    Distancing in phase 2, 26 March to 15 April:
      published: 0.65
      ours: value_on(npi, 2021-03-26)
      tolerance: 0.04
      note: >-
        Start. Our phase 1 is higher and our phase 2 lower; over the two together, both means are 0.644.
        The likely cause is the starting state, which the paper does not give.
    Lowest reproduction number in phase 2:
      {published: 1.11, ours: "lowest(weighted_rt, 2021-03-26, 2021-04-15)", tolerance: 15%}
    Highest reproduction number in phase 2:
      {published: 1.12, ours: "peak(weighted_rt, 2021-03-26, 2021-04-15)", tolerance: 15%}
    Distancing in phase 3, 16 April to 3 June:
      {published: 0.69, ours: "value_on(npi, 2021-04-16)", tolerance: 0.04}
    Lowest reproduction number in phase 3:
      {published: 0.96, ours: "lowest(weighted_rt, 2021-04-16, 2021-06-03)", tolerance: 15%}
    Highest reproduction number in phase 3:
      {published: 0.97, ours: "peak(weighted_rt, 2021-04-16, 2021-06-03)", tolerance: 15%}
    Distancing in phase 4, 4 June to 15 June:
      published: 0.70
      ours: value_on(npi, 2021-06-04)
      tolerance: 0.04
      note: &seed >-
        Seed. The paper does not give the size of Delta's seed. Ours, from sequenced samples, is 9
        people, so Delta spreads earlier and June needs more distancing. With 1, this phase has 0.746,
        which is nearer, but still a miss.
    Lowest reproduction number in phase 4:
      published: 0.94
      ours: lowest(weighted_rt, 2021-06-04, 2021-06-15)
      tolerance: 15%
      note: *seed
    Highest reproduction number in phase 4:
      published: 0.96
      ours: peak(weighted_rt, 2021-06-04, 2021-06-15)
      tolerance: 15%
      note: *seed
    Distancing in phase 5, 16 June to 11 July:
      {published: 0.64, ours: "value_on(npi, 2021-06-16)", tolerance: 0.04}
    Lowest reproduction number in phase 5:
      {published: 1.16, ours: "lowest(weighted_rt, 2021-06-16, 2021-07-11)", tolerance: 15%}
    Highest reproduction number in phase 5:
      {published: 1.52, ours: "peak(weighted_rt, 2021-06-16, 2021-07-11)", tolerance: 15%}
    Distancing in phase 6, 12 July to 25 July:
      {published: 0.76, ours: "value_on(npi, 2021-07-12)", tolerance: 0.04}
    Lowest reproduction number in phase 6:
      {published: 1.03, ours: "lowest(weighted_rt, 2021-07-12, 2021-07-25)", tolerance: 15%}
    Highest reproduction number in phase 6:
      {published: 1.09, ours: "peak(weighted_rt, 2021-07-12, 2021-07-25)", tolerance: 15%}
    Distancing in phase 7, 26 July to 8 August:
      {published: 0.77, ours: "value_on(npi, 2021-07-26)", tolerance: 0.04}
    Lowest reproduction number in phase 7:
      {published: 1.07, ours: "lowest(weighted_rt, 2021-07-26, 2021-08-08)", tolerance: 15%}
    Highest reproduction number in phase 7:
      {published: 1.07, ours: "peak(weighted_rt, 2021-07-26, 2021-08-08)", tolerance: 15%}
    Distancing in phase 8, 9 August to 5 September:
      {published: 0.78, ours: "value_on(npi, 2021-08-09)", tolerance: 0.04}
    Lowest reproduction number in phase 8:
      {published: 0.91, ours: "lowest(weighted_rt, 2021-08-09, 2021-09-05)", tolerance: 15%}
    Highest reproduction number in phase 8:
      {published: 1.00, ours: "peak(weighted_rt, 2021-08-09, 2021-09-05)", tolerance: 15%}
    Distancing in phase 9, 6 September to 19 September:
      {published: 0.71, ours: "value_on(npi, 2021-09-06)", tolerance: 0.04}
    Lowest reproduction number in phase 9:
      {published: 1.11, ours: "lowest(weighted_rt, 2021-09-06, 2021-09-19)", tolerance: 15%}
    Highest reproduction number in phase 9:
      {published: 1.21, ours: "peak(weighted_rt, 2021-09-06, 2021-09-19)", tolerance: 15%}
    Distancing in phase 10, 20 September to 8 October:
      {published: 0.70, ours: "value_on(npi, 2021-09-20)", tolerance: 0.04}
    Lowest reproduction number in phase 10:
      {published: 0.94, ours: "lowest(weighted_rt, 2021-09-20, 2021-10-08)", tolerance: 15%}
    Highest reproduction number in phase 10:
      {published: 1.10, ours: "peak(weighted_rt, 2021-09-20, 2021-10-08)", tolerance: 15%}
Figures 3 and 4:
  kind: calibrated
  values:
    Share of people fully protected on 8 October:
      {published: 0.5, ours: "value_on(fully_protected, 2021-10-08)", tolerance: 0.05}
    Share of people with a first dose on 8 October:
      {published: 0.77, ours: "total(doses, 2021-02-26, 2021-10-08) / sum(population)", tolerance: 0.05}
    Cases a day at ages 18-29, at the summer's peak:
      {published: 459, ours: 'peak(cases["18-29"], 2021-07-12, 2021-09-05)', tolerance: 25%}
    Day of the summer's peak at ages 18-29:
      {published: 2021-08-16, ours: 'date_of_peak(cases["18-29"], 2021-07-12, 2021-09-05)', tolerance: 7}
    Cases a day at ages 18-29, at the autumn's peak:
      {published: 519, ours: 'peak(cases["18-29"], 2021-09-06, 2021-10-08)', tolerance: 25%}
    Day of the autumn's peak at ages 18-29:
      {published: 2021-09-28, ours: 'date_of_peak(cases["18-29"], 2021-09-06, 2021-10-08)', tolerance: 7}
Table 5:
  kind: arithmetic
  tolerance: 0.01
  values:
    Effectiveness:
      across:
        variant: [pre_delta, delta]
        age: [0-17, 18-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80+]
      ours: protection.{variant}["{age}"]
      published:
        - [0.94, 0.93, 0.91, 0.9, 0.91, 0.76, 0.83, 0.92]
        - [0.88, 0.87, 0.85, 0.84, 0.85, 0.69, 0.76, 0.86]
# From the press releases under `data`. None of it is fitted.
Surveillance:
  kind: predicted
  values:
    Observed severe patients on 8 October:
      {published: 377, ours: "value_on(severe, 2021-10-08)", tolerance: 25%}
    Observed deaths, 27 February to 8 October:
      published: 969
      ours: total(deaths, 2021-02-27, 2021-10-08)
      tolerance: 25%
      note: >-
        Not fitted. Table 3's fatality is rounded to whole percents, and is 0 under 60 and for nearly
        all the vaccinated.
    Observed deaths, against the fatality before the start:
      published: 969
      ours: under(total(deaths, 2021-02-27, 2021-10-08), earlier_fatality)
      tolerance: 25%
      kind: calibrated
    Observed peak of severe patients, against easing to 0.64 on 1 November:
      published: 1151
      ours: under(peak_severe, nov1_s2)
      tolerance: 25%
      kind: observed_later
      note: Not foreseen. No immunity wanes in the paper's model.
    Observed peak of severe patients, against the same with waning:
      published: 1151
      ours: under(peak_severe, waning_nov1_s2)
      tolerance: 25%
      kind: observed_later
      note: >-
        The scenario has no boosters, and keeps its easing to the year's end. Korea gave boosters,
        and tightened its rules again on 18 December.
