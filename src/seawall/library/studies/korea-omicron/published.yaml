# The figures in the text of Lee et al., with a note on each that we miss. Its main claims are its
# abstract, its forecasts for 28 February, and the distancing that the beds need with no pill.
#
# A tolerance goes by the sort of quantity, never by how near ours comes:
#   distancing 0.04; a reproduction number 15%, which is what 0.04 does to it at 0.73;
#   people 25%; a share 0.05; a date 7 days, half a fortnight; arithmetic, half its last digit.

Abstract:
  kind: predicted
  main: true
  values:
    Least distancing with an 89% pill:
      {published: 0.54, ours: threshold(with_pill), tolerance: 0.04}
    Least distancing with a 90% booster:
      {published: 0.66, ours: threshold(better_booster), tolerance: 0.04}
    Growth of cases under the strictest distancing:
      published: 0
      ours: under(case_growth, strictest)
      tolerance: at most
      note: &boosters >-
        Boosters. The paper does not give q, the share of boosters that go to the waned. We share
        them with those in whom the vaccine failed. Calibrated to the paper, with q = 1, this
        agrees.
    Omicron's share of cases on 28 February:
      published: 0.92
      ours: under(value_on(variant_share.omicron, 2022-02-28), current)
      tolerance: 0.05
      note: >-
        Leak. As printed, the equations lose some of the vaccinated, whom Omicron could otherwise
        infect. We keep them. With that loss, this agrees.

Figure 3:
  kind: predicted
  values:
    Cases on 28 February, if the rules stay:
      published: 9600
      ours: under(last_cases, current)
      main: true
      tolerance: 25%
      note: *boosters
    Cases on 28 February, if the rules stay and boosters stop:
      published: 12700
      ours: under(last_cases, supply_none_current)
      main: true
      tolerance: 25%
      note: *boosters
    Cases on 28 February, if eased:
      published: 50000
      ours: under(last_cases, eased)
      main: true
      tolerance: 25%
      note: *boosters
    Severe patients on 28 February, if eased:
      published: 3000
      ours: under(value_on(severe, 2022-02-28), eased)
      main: true
      tolerance: 25%
      note: *boosters
    Cases at most, if the rules stay:
      published: 7828
      ours: under(peak_cases, current)
      tolerance: at most
      note: >-
        The paper contradicts itself. Its Discussion says below the record, and its Results 9,600.
    Severe patients at most, if the rules stay:
      {published: 2145, ours: "under(peak_severe, current)", tolerance: at most}
    Growth of cases, if the rules stay with 800,000 boosters:
      {published: 0, ours: "under(case_growth, supply_800k_current)", tolerance: at least}
    Least distancing for falling cases:
      {published: 0.79, ours: threshold(cases_falling), tolerance: 0.04}
    Least distancing for falling severe patients:
      {published: 0.77, ours: threshold(severe_falling), tolerance: 0.04}

Figure 6:
  kind: predicted
  values:
    Least distancing with no pill:
      {published: 0.67, ours: threshold(no_pill), tolerance: 0.04, main: true}
    Severe patients at most, if eased with the pill:
      {published: 2145, ours: "under(peak_severe, pill_eased)", tolerance: at most}

What then happened:
  kind: observed_later
  main: true
  tolerance: 25%
  values:
    Observed cases on 28 February:
      published: 139463
      ours: under(last_cases, current)
      note: >-
        The paper's forecast of 9,600 fell 14 times short. Cases grew far faster than the assumed
        Omicron allows, and the fit ends while Delta still causes most of them.
    Observed severe patients on 28 February:
      published: 715
      ours: under(value_on(severe, 2022-02-28), current)
      note: >-
        Ours is too high with a ninth of the cases. The paper assumes that Omicron is 0.8 times as
        severe as Delta, and it proved far milder.

# The same days beside our ranges, with each draw's own distancing of January held. The misses are
# counted above, so these are not judged.
Past the paper:
  kind: observed_later
  values:
    Cases on 28 February, with the assumptions uncertain:
      published: 139463
      ours: last_cases
      note: >-
        A draw with a faster Omicron needs more distancing to fit January's cases, and then holds
        it. No draw lets transmission change after 31 December.
    Severe patients on 28 February, with the assumptions uncertain:
      {published: 715, ours: last_severe}

# We fit the same cases as the paper, and take the variants' seeds that it fitted to their shares.
Figure 1:
  kind: calibrated
  values:
    Day of the Delta wave's peak:
      {published: 2021-12-19, ours: "date_of_peak(cases, 2021-11-01, 2022-01-09)", tolerance: 7}
    Cases a day after 130 days of Level 2:
      {published: 1000, ours: "value_on(cases, 2021-07-06)", tolerance: 25%}
    Cases a day as Gradual Recovery begins:
      {published: 2000, ours: "value_on(cases, 2021-11-01)", tolerance: 25%}
    Cases a day 40 days later:
      {published: 7000, ours: "value_on(cases, 2021-12-11)", tolerance: 25%}
    Distancing in the fortnight before Level 4:
      {published: 0.59, ours: "mean(npi, 2021-06-28, 2021-07-11)", tolerance: 0.04}
    Distancing in the fortnight before Gradual Recovery:
      published: 0.63
      ours: mean(npi, 2021-10-18, 2021-10-31)
      tolerance: 0.04
      note: &dates >-
        Dates. Our fortnights run on from 26 February, across the changes of policy. With fortnights
        that break at those changes, this agrees.
    Mean R(t) under Level 2, but for its last fortnight:
      {published: 1, ours: "mean(weighted_rt, 2021-02-26, 2021-06-27)", tolerance: 15%}
    Highest R(t) in the fortnight before Level 4:
      {published: 1.54, ours: "peak(weighted_rt, 2021-06-28, 2021-07-11)", tolerance: 15%}
    Highest R(t) in September:
      published: 1.1
      ours: peak(weighted_rt, 2021-09-01, 2021-09-30)
      tolerance: 15%
      note: *dates
    Highest R(t) in the fortnight before Gradual Recovery:
      {published: 1.41, ours: "peak(weighted_rt, 2021-10-18, 2021-10-31)", tolerance: 15%}
    Mean R(t) under Gradual Recovery:
      {published: 1.2, ours: "mean(weighted_rt, 2021-11-01, 2021-12-18)", tolerance: 15%}
    Lowest R(t) under suspended Gradual Recovery:
      {published: 0.7, ours: "lowest(weighted_rt, 2021-12-19, 2022-01-16)", tolerance: 15%}
    Delta's share of cases on 12 July:
      {published: 0.4, ours: "value_on(variant_share.delta, 2021-07-12)", tolerance: at most}
    Delta's highest share in the first half of Level 4:
      published: 0.8
      ours: peak(variant_share.delta, 2021-07-12, 2021-09-05)
      tolerance: at least
    Omicron's share of cases on 18 December:
      {published: 0.04, ours: "value_on(variant_share.omicron, 2021-12-18)", tolerance: 0.05}
    Omicron's share when the rules were tightened:
      published: 0.01
      ours: value_on(variant_share.omicron, 2021-12-18)
      tolerance: at most
      note: >-
        The paper contradicts itself. Its Discussion says under 1%, and its Results about 4% on that
        day.

Figure 2:
  kind: predicted
  values:
    Share vaccinated on 12 July:
      published: 0.2
      ours: 1 - value_on(unprotected, 2021-07-12)
      tolerance: 0.05
      kind: arithmetic
    Share vaccinated on 31 October:
      published: 0.7
      ours: 1 - value_on(unprotected, 2021-10-31)
      tolerance: 0.05
      kind: arithmetic
    Share waned under Gradual Recovery:
      published: 0.2
      ours: mean(waned, 2021-11-01, 2021-12-18)
      tolerance: 0.05
      note: *boosters
    Share waned on 18 December:
      {published: 0.25, ours: "value_on(waned, 2021-12-18)", tolerance: 0.05}
    Fall in the share waned, 18 December to 16 January:
      published: 0.13
      ours: value_on(waned, 2021-12-18) - value_on(waned, 2022-01-16)
      tolerance: 0.05
      note: *boosters
    Share waned on 28 February:
      published: 0.1
      ours: under(value_on(waned, 2022-02-28), current)
      tolerance: 0.05
      note: *boosters
    Rise in the share fully protected, 18 December to 16 January:
      published: 0.1
      ours: value_on(fully_protected, 2022-01-16) - value_on(fully_protected, 2021-12-18)
      tolerance: 0.05
      note: *boosters
    Share fully protected on 28 February:
      published: 0.4
      ours: under(value_on(fully_protected, 2022-02-28), current)
      tolerance: at most
    Share fully or partly protected on 28 February:
      published: 0.6
      ours: under(value_on(fully_protected + partly_protected, 2022-02-28), current)
      tolerance: 0.05
      note: *boosters
    Share fully protected that would stop Omicron, if eased:
      {published: 0.64, ours: 1 - 1 / ((1 - 0.65) * r0.omicron), tolerance: 0.05, kind: arithmetic}
    Breakthrough share of cases on 18 December:
      {published: 0.6, ours: "value_on(breakthrough_share, 2021-12-18)", tolerance: at least}
    Rise in the breakthrough share, 18 December to 16 January:
      published: 0.02
      ours: value_on(breakthrough_share, 2022-01-16) - value_on(breakthrough_share, 2021-12-18)
      tolerance: 0.05
    Unvaccinated share of Omicron cases on 28 February:
      published: 0.25
      ours: >-
        under(value_on(share(unvaccinated_share.omicron, variant_share.omicron), 2022-02-28),
        current)
      tolerance: 0.05

Figure 4:
  kind: predicted
  values:
    Cases for every 100,000 vaccinated, if the rules stay:
      {published: 18, ours: "under(vaccinated_cases, current)", tolerance: 25%, note: *boosters}
    Cases for every 100,000 unvaccinated, if the rules stay:
      {published: 40, ours: "under(unvaccinated_cases, current)", tolerance: 25%}
    Severe patients for every 100,000 vaccinated, if the rules stay:
      {published: 0.8, ours: "under(vaccinated_severe, current)", tolerance: 25%, note: *boosters}
    Severe patients for every 100,000 unvaccinated, if the rules stay:
      {published: 6.5, ours: "under(unvaccinated_severe, current)", tolerance: 25%}
    Risk of infection, unvaccinated over vaccinated:
      published: 2
      ours: under(unvaccinated_cases / vaccinated_cases, current)
      tolerance: at least
      note: >-
        Partly q, which at 1 gives 1.7. The paper also seems to count fewer people as unvaccinated.
        Its 40 in 100,000 and a quarter of 9,600 cases imply 6 million; the doses leave 7.8 million.
    Risk of severe illness, unvaccinated over vaccinated:
      published: 8
      ours: under(unvaccinated_severe / vaccinated_severe, current)
      tolerance: 25%

Figure 5:
  kind: predicted
  tolerance: 0.04
  values:
    Least distancing if Omicron spreads twice as well as Delta:
      {published: 0.79, ours: threshold(faster_omicron)}
    Least distancing if Omicron spreads 1.3 times as well as Delta:
      {published: 0.65, ours: threshold(no_pill), note: *boosters}
    Least distancing if Omicron is a fifth as severe as Delta:
      {published: 0.6, ours: threshold(milder_omicron)}
    Least distancing whatever the booster's effectiveness:
      {published: 0.73, ours: threshold(useless_booster)}

Table 1:
  kind: calibrated
  tolerance: 0.04
  values:
    Mean distancing under Level 2:
      {published: 0.66, ours: "mean(npi, 2021-02-26, 2021-07-11)"}
    Lowest distancing under Level 2:
      published: 0.59
      ours: lowest(npi, 2021-02-26, 2021-07-11)
      note: &swings >-
        Swings. Least squares on running totals lets neighbouring fortnights offset each other. The
        paper's values are smoother, and it does not say why.
    Highest distancing under Level 2:
      {published: 0.71, ours: "peak(npi, 2021-02-26, 2021-07-11)", note: *swings}
    Mean distancing under Level 4:
      {published: 0.76, ours: "mean(npi, 2021-07-12, 2021-10-31)"}
    Lowest distancing under Level 4:
      {published: 0.63, ours: "lowest(npi, 2021-07-12, 2021-10-31)"}
    Highest distancing under Level 4:
      {published: 0.81, ours: "peak(npi, 2021-07-12, 2021-10-31)"}
    Mean distancing under Gradual Recovery:
      {published: 0.65, ours: "mean(npi, 2021-11-01, 2021-12-18)"}
    Lowest distancing under Gradual Recovery:
      {published: 0.65, ours: "lowest(npi, 2021-11-01, 2021-12-18)", note: *swings}
    Highest distancing under Gradual Recovery:
      published: 0.66
      ours: peak(npi, 2021-11-01, 2021-12-18)
      note: >-
        This is our fortnight from 17 December, of which 12 days fall under the stricter rules that
        followed.
    Mean distancing under suspended Gradual Recovery:
      {published: 0.73, ours: "mean(npi, 2021-12-19, 2022-01-16)"}
    Lowest distancing under suspended Gradual Recovery:
      {published: 0.7, ours: "lowest(npi, 2021-12-19, 2022-01-16)"}
    Highest distancing under suspended Gradual Recovery:
      published: 0.76
      ours: peak(npi, 2021-12-19, 2022-01-16)
      note: *boosters

Table 2 and Supplement Table 1:
  kind: arithmetic
  values:
    Effectiveness of a first course against Delta:
      {published: 0.848, ours: protection.delta, tolerance: 0.0005}
    Effectiveness of a first course against Omicron:
      {published: 0.532, ours: protection.omicron, tolerance: 0.0005}
    Effectiveness against Delta five weeks later:
      published: 0.754
      ours: later_protection.delta
      tolerance: 0.0005
      note: Rounding. The inputs give 0.75348, which the paper seems to have rounded twice.
    Effectiveness against Omicron five weeks later:
      {published: 0.386, ours: later_protection.omicron, tolerance: 0.0005}
    Effectiveness of a booster against Delta:
      {published: 0.96, ours: booster_protection.delta, tolerance: 0.0005}
    Effectiveness of a booster against Omicron:
      {published: 0.668, ours: booster_protection.omicron, tolerance: 0.0005}
    Days that protection against Delta lasts:
      {published: 297, ours: 1 / waning_rate.delta, tolerance: 0.5}
    Days that protection against Omicron lasts:
      {published: 109, ours: 1 / waning_rate.omicron, tolerance: 0.5}
    Days from the first dose to protection:
      {published: 40, ours: days_to_protection, tolerance: 0.5}
    Share of severe patients who die:
      {published: 0.439, ours: severe_fatality, tolerance: 0.0005}
    Share of a first course's effectiveness that Omicron takes away:
      {published: 0.3, ours: 1 - protection.omicron / protection.delta, tolerance: at least}

Supplement Table 2:
  kind: arithmetic
  values:
    Susceptible people at the start:
      published: 51612983
      ours: >-
        population - sum(initial_cases * (latent_days + infectious_days))
        - sum(initial_mild + initial_severe + initial_recovered) - initial_deaths
      tolerance: 0.5

# Observed by the fit's last day. The paper fitted its seeds to the variants' shares.
Surveillance:
  kind: predicted
  values:
    Observed severe patients on 18 December:
      {published: 1016, ours: "value_on(severe, 2021-12-18)", tolerance: 25%}
    Observed severe patients on 15 January:
      {published: 626, ours: "value_on(severe, 2022-01-15)", tolerance: 25%}
    Observed Delta share on 18 December:
      published: 0.96
      ours: value_on(variant_share.delta, 2021-12-18)
      tolerance: 0.05
      kind: calibrated
    Observed Omicron share on 15 January:
      published: 0.267
      ours: value_on(variant_share.omicron, 2022-01-15)
      tolerance: 0.05
      kind: calibrated
    Observed breakthrough share in mid-January:
      published: 0.582
      ours: value_on(breakthrough_share, 2022-01-16)
      tolerance: 0.05
      note: >-
        The paper's model is above this too, at over 0.6. A likely cause is that it has no ages,
        while most of the unvaccinated were children.
