# Tables S2 to S10 of Kim, Lee and Kim.
#
# A figure is `calibrated` if a fit meets it, or if a choice was made with it in view:
#   - the way round of the contact matrices, with Table S2's cases. The other tables' cases with first
#     doses come from the same runs, so they are marked alike;
#   - the population, the horizon and the fatality at 70+, with Table S4 and Table S8's first column.
#     The other deaths at low NPI come from the same runs;
#   - the deaths before the start, which are fitted, and are most of those with doses at stricter NPI;
#   - the booster period's start, with all of Table S7; and the fixed first state, with Table S10's ρ.
# What a fit meets exactly is shown, but not judged.
#
# A tolerance goes by the kind of figure, never by how near ours comes:
#   a reduction 5 points; a reproduction number 5%; people and sensitivity indices 25%.

Table S7 on boosters:
  kind: calibrated
  main: true
  tolerance: 25%
  values:
    Cases with boosters:
      note: &chosen >-
        The start, of 1,300 infections a day, was the nearest of three to these figures. The β of the
        vaccinated is fitted to the deaths with no boosters.
      across:
        age: &ages [0-9, 10-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70+]
        first: &strategies [ages_30_to_49, over_60, comorbid, all_adults]
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), boosters_{first})
      published: &booster_cases
        [[23635, 28283, 25196, 23979], [27120, 31774, 28650, 27430],
         [7724.7, 9982.2, 8677.4, 7645.7], [6885.6, 8826.5, 7741.5, 7153.9],
         [8471, 11861, 10087, 9215], [12272, 15759, 12218, 11661],
         [8456, 8420.9, 7908.2, 8081.3], [4899.8, 5540.2, 4969.6, 4885]]
    Deaths with boosters:
      note: *chosen
      across: {age: &older [40-49, 50-59, 60-69, 70+], first: *strategies}
      ours: under(value_on(dead["{age}"], 2021-08-24), boosters_{first})
      published: &booster_deaths
        [[2.88, 3.28, 3.01, 2.91], [11.72, 13.58, 12.24, 11.78],
         [45.1, 50.93, 46.77, 45.32], [258.28, 300.4, 270.16, 260.45]]
    Cases with boosters, as first assumed:
      kind: predicted
      note: &assumed >-
        With 80 infections a day at the start, the boosters are given long before the wave, and prevent
        too much. With one β for all, too few of the old who fall ill are unvaccinated, so too few die.
      across: {age: *ages, first: *strategies}
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), uncalibrated_{first})
      published: *booster_cases
    Deaths with boosters, as first assumed:
      kind: predicted
      note: *assumed
      across: {age: *older, first: *strategies}
      ours: under(value_on(dead["{age}"], 2021-08-24), uncalibrated_{first})
      published: *booster_deaths
    Cases with no boosters:
      main: false
      tolerance: none
      across: {age: *ages}
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), booster_period)
      published: [37051, 39572, 17156, 13569, 20553, 32849, 19565, 8490.3]
    Deaths with no boosters:
      main: false
      tolerance: none
      across: {age: *older}
      ours: under(value_on(dead["{age}"], 2021-08-24), booster_period)
      published: &no_boosters [4.01, 17.28, 61.69, 379.83]
    Deaths with no boosters, as first assumed:
      kind: predicted
      main: false
      note: *assumed
      across: {age: *older}
      ours: under(value_on(dead["{age}"], 2021-08-24), uncalibrated)
      published: *no_boosters

Table S2 on first doses:
  kind: predicted
  main: true
  tolerance: 5
  values:
    Percent fewer cases in 180 days at low NPI:
      kind: calibrated
      across: &campaigns
        doses: &speeds [5000, 7500, 10000, 15000]
        first: *strategies
      ours: 100 * under(reduction(total_cases, baseline), low_{doses}_{first})
      note: &ceiling >-
        We vaccinate a whole tier before the next. The paper's figures look as if it moved on earlier:
        a ceiling of 90% halves our error on deaths at low NPI, and cuts that on cases a little.
      published:
        [[26.044, 16.942, 21.472, 23.62], [37.533, 28.027, 31.935, 35.04],
         [47.912, 39.636, 42.604, 45.617], [64.601, 59.6, 61.284, 62.947]]
    Percent fewer cases in 180 days at moderate NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(total_cases, moderate), moderate_{doses}_{first})
      published:
        [[94.525, 61.74, 79.752, 91.526], [97.207, 84.922, 90.435, 95.994],
         [98.167, 93.148, 95.034, 97.548], [98.89, 97.405, 97.805, 98.631]]
    Percent fewer cases in 180 days at high NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(total_cases, high), high_{doses}_{first})
      published:
        [[76.662, 29.978, 55.021, 64.862], [81.993, 50.178, 65.95, 73.535],
         [84.816, 63.004, 72.796, 78.357], [87.834, 75.593, 80.173, 83.516]]
    Percent fewer deaths in 180 days at low NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(total_deaths, baseline), low_{doses}_{first})
      note: *ceiling
      published:
        [[22.294, 61.519, 56.204, 34.034], [37.235, 74.447, 75.255, 48.954],
         [53.56, 81.273, 84.930, 62.025], [78.507, 90.677, 93.106, 82.019]]
    Percent fewer deaths in 180 days at moderate NPI:
      across: *campaigns
      ours: 100 * under(reduction(total_deaths, moderate), moderate_{doses}_{first})
      published:
        [[73.275, 66.63, 69.818, 71.2], [76.539, 74.379, 75.816, 75.742],
         [77.819, 77.406, 77.863, 77.485], [78.828, 79.124, 79.192, 78.77]]
    Percent fewer deaths in 180 days at high NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(total_deaths, high), high_{doses}_{first})
      published:
        [[9.5795, 7.6685, 8.8245, 8.4129], [10.47, 9.5034, 10.327, 9.7094],
         [10.962, 10.587, 11.114, 10.46], [11.511, 11.63, 11.903, 11.285]]

Table S3:
  kind: predicted
  values:
    Mean reproduction number over 60 days with no vaccine:
      across: {fit: [baseline, moderate, high]}
      ours: under(mean(rt, 2021-02-26, 2021-04-26), {fit})
      tolerance: 5%
      published: [1.9131, 1.2309, 1.0515]
    The same with 10,000 doses a day:
      across: {npi: &levels [low, moderate, high], first: *strategies}
      ours: under(mean(rt, 2021-02-26, 2021-04-26), {npi}_10000_{first})
      note: >-
        Not judged, since the printed columns look faulty: 0.9728 stands twice, and they do not put the
        strategies in the order of Table S2.
      published:
        [[1.7491, 1.8289, 1.7787, 1.7999], [0.9459, 1.1170, 0.9804, 1.0746],
         [0.7875, 0.9728, 0.8723, 0.9728]]

Table S4:
  kind: calibrated
  tolerance: 25%
  values:
    Cases at low NPI with no vaccine:
      tolerance: none
      across: {age: *ages}
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), baseline)
      published: [113470, 127700, 135040, 116560, 162700, 219370, 180580, 73590]
    Deaths at low NPI with no vaccine:
      across: {age: *older}
      ours: under(value_on(dead["{age}"], 2021-08-24), baseline)
      published: [115.43, 1022.2, 2533.7, 4884.4]
    Cases at low NPI with 10,000 doses a day:
      note: *ceiling
      across: {age: *ages, first: *strategies}
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), low_10000_{first})
      published:
        [[99364, 106880, 105300, 103130], [113970, 120570, 118690, 116590],
         [65334, 82470, 77346, 54526], [13830, 66263, 59604, 43581],
         [27661, 101890, 85255, 70446], [126480, 150060, 111510, 108460],
         [111090, 43148, 74250, 91505], [30359, 10248, 16051, 25751]]
    Deaths at low NPI with 10,000 doses a day:
      note: *ceiling
      across: {age: *older, first: *strategies}
      ours: under(value_on(dead["{age}"], 2021-08-24), low_10000_{first})
      published:
        [[11.397, 68.177, 18.452, 44.591], [540.8, 637.3, 162.9, 420.7],
         [1480.1, 324.8, 438.6, 1148.7], [1967.9, 535.3, 670, 1638]]

Table S5:
  kind: calibrated
  tolerance: 25%
  values:
    Cases at moderate NPI with no vaccine:
      tolerance: none
      across: {age: *ages}
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), moderate)
      published: [1582, 2550.3, 11265, 8078.8, 5491.8, 6277.2, 6674.3, 4194.1]
    Deaths at moderate NPI with no vaccine:
      kind: predicted
      across: {age: *older}
      ours: under(value_on(dead["{age}"], 2021-08-24), moderate)
      published: [3.7, 23.08, 71.95, 216.34]
    Cases at moderate NPI with 10,000 doses a day:
      across: {age: *ages, first: *strategies}
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), moderate_10000_{first})
      note: *ceiling
      published:
        [[32.65, 153.25, 107.66, 51.83], [58.32, 264.49, 182.57, 85.08],
         [253.75, 877.56, 625.18, 249.62], [74.59, 607.35, 418.26, 184.62],
         [59.46, 431.22, 276.07, 131.18], [137.91, 518.72, 311.97, 162.09],
         [140.14, 214.71, 251.98, 164.95], [88.36, 92.58, 116.21, 101.38]]
    Deaths at moderate NPI with 10,000 doses a day:
      across: {age: *older, first: *strategies}
      ours: under(value_on(dead["{age}"], 2021-08-24), moderate_10000_{first})
      published:
        [[1.05, 1.3, 1.09, 1.1], [3.83, 5.29, 3.78, 3.85],
         [12.49, 12.22, 12.41, 12.68], [53.52, 52.97, 53.42, 54.28]]

Table S6:
  kind: calibrated
  tolerance: 25%
  values:
    Cases at high NPI with no vaccine:
      tolerance: none
      across: {age: *ages}
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), high)
      published: [126.96, 133.83, 211.71, 345.92, 330.35, 409.32, 213.29, 105.3]
    Deaths at high NPI with no vaccine:
      tolerance: none
      across: {age: *older}
      ours: under(value_on(dead["{age}"], 2021-08-24), high)
      published: [1.22, 4.85, 13.11, 53.46]
    Cases at high NPI with 10,000 doses a day:
      across: {age: *ages, first: *strategies}
      ours: under(total(cases["{age}"], 2021-02-26, 2021-08-24), high_10000_{first})
      published:
        [[21.82, 56.02, 41.49, 32.54], [21.17, 58.91, 42.05, 32.38],
         [37.87, 83.85, 62.38, 44.78], [38.97, 133.33, 97.64, 71.14],
         [34.23, 125.68, 85.44, 64.89], [67.33, 158.34, 101.12, 83.85],
         [40.48, 54.97, 55.11, 50.08], [23.08, 23.2, 25.3, 26.52]]
    Deaths at high NPI with 10,000 doses a day:
      across: {age: *older, first: *strategies}
      ours: under(value_on(dead["{age}"], 2021-08-24), high_10000_{first})
      published:
        [[1.04, 1.1, 1.05, 1.06], [3.52, 3.91, 3.49, 3.57],
         [11.13, 11.05, 11.09, 11.21], [49.15, 48.99, 49.09, 49.35]]

Table S8:
  kind: calibrated
  tolerance: 25%
  values:
    Cases in a year at high NPI with no vaccine:
      {published: 8839, ours: "under(year_cases, high)", tolerance: none}
    Cases in a year at moderate NPI with no vaccine:
      {published: 480040, ours: "under(year_cases, moderate)"}
    Deaths after a year at low NPI with no vaccine: {published: 8887, ours: year_deaths}
    Deaths after a year at stricter NPI with no vaccine:
      kind: predicted
      across: {fit: [moderate, high]}
      ours: under(year_deaths, {fit})
      published: [4604, 112]
    Cases in a year:
      across: {npi: *levels, doses: *speeds, first: *strategies}
      ours: under(year_cases, {npi}_{doses}_{first})
      published:
        - [[835130, 937830, 886730, 862490], [705440, 812660, 768590, 733560],
           [588250, 681580, 648100, 614110], [399830, 456180, 437180, 418430]]
        - [[2762.2, 39407, 18597, 4692.9], [1300.5, 7874.7, 4894.9, 1888.4],
           [846.08, 3202.4, 2314.7, 1133.5], [511.85, 1196.9, 1012.5, 631.55]]
        - [[439.4, 1629.5, 927.65, 680.8], [338.13, 967.03, 649.88, 499.41],
           [284.99, 697.83, 511.96, 406.6], [228.32, 458.13, 372.15, 309.37]]
    Deaths after a year:
      across: {npi: *levels, doses: *speeds, first: *strategies}
      ours: under(year_deaths, {npi}_{doses}_{first})
      published:
        - [[6947.2, 3399.2, 3892.3, 5882.8], [5617.6, 2256, 2200.2, 4556.3],
           [4160.2, 1652.2, 1340.7, 3389.2], [1916.1, 820.2, 610.58, 1597.4]]
        - [[90.15, 176.83, 124.56, 102.7], [75.66, 86.60, 79.77, 78.74],
           [71.15, 72.81, 71.19, 72.30], [67.83, 66.89, 66.67, 68.02]]
        - [[65.98, 68.36, 66.75, 67.04], [65.30, 66.14, 65.44, 65.89],
           [64.93, 65.23, 64.83, 65.31], [64.53, 64.44, 64.24, 64.69]]

Table S9:
  kind: predicted
  tolerance: 5
  values:
    Percent fewer cases in a year at low NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(year_cases, baseline), low_{doses}_{first})
      note: *ceiling
      published:
        [[26.04, 16.94, 21.47, 23.61], [37.52, 28.03, 31.93, 35.03],
         [47.9, 39.64, 42.6, 45.61], [64.59, 59.6, 61.28, 62.94]]
    Percent fewer cases in a year at moderate NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(year_cases, moderate), moderate_{doses}_{first})
      published:
        [[99.43, 91.79, 96.13, 99.02], [99.73, 98.36, 98.98, 99.61],
         [99.82, 99.33, 99.52, 99.76], [99.89, 99.75, 99.79, 99.87]]
    Percent fewer cases in a year at high NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(year_cases, high), high_{doses}_{first})
      published:
        [[95.03, 81.57, 89.51, 92.3], [96.18, 89.06, 92.65, 94.35],
         [96.78, 92.11, 94.21, 95.4], [97.42, 94.82, 95.79, 96.5]]
    Percent fewer deaths in a year at low NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(year_deaths, baseline), low_{doses}_{first})
      note: *ceiling
      published:
        [[21.82, 61.75, 56.2, 33.8], [36.79, 74.61, 75.24, 48.73],
         [53.19, 81.41, 84.91, 61.86], [78.44, 90.77, 93.13, 82.02]]
    Percent fewer deaths in a year at moderate NPI:
      across: *campaigns
      ours: 100 * under(reduction(year_deaths, moderate), moderate_{doses}_{first})
      published:
        [[98.04, 96.16, 97.3, 97.77], [98.36, 98.12, 98.27, 98.29],
         [98.46, 98.42, 98.45, 98.43], [98.53, 98.55, 98.55, 98.52]]
    Percent fewer deaths in a year at high NPI:
      kind: calibrated
      across: *campaigns
      ours: 100 * under(reduction(year_deaths, high), high_{doses}_{first})
      published:
        [[41.32, 39.2, 40.64, 40.38], [41.92, 41.17, 41.8, 41.4],
         [42.25, 41.99, 42.34, 41.92], [42.61, 42.69, 42.86, 42.46]]

Table S10:
  tolerance: 25%
  values:
    Sensitivity of a year's cases to 5% more of a parameter:
      kind: predicted
      note: >-
        The rows are the paper's β, βv, τ1, τ2, ν0 and 1/ψ. Its βv is not published, and we take it to
        equal β. Our indices for βv and τ1 are all smaller than its own.
      across:
        parameter:
          [susceptibility.unvaccinated, susceptibility.vaccinated,
           first_efficacy, second_efficacy, doses, dose_interval]
        npi: *levels
        first: *strategies
      ours: step_index({npi}_{first}, {parameter}, year_cases)
      published:
        - [[2.188, 2.014, 2.042, 2.127], [10.642, 19.835, 17.99, 12.449],
           [5.234, 11.613, 9.434, 7.467]]
        - [[0.251, 0.223, 0.228, 0.252], [0.732, 0.715, 0.769, 0.771],
           [0.378, 0.287, 0.347, 0.367]]
        - [[-0.289, -0.259, -0.261, -0.286], [-0.918, -0.878, -0.933, -0.952],
           [-0.503, -0.371, -0.447, -0.479]]
        - [[-0.576, -0.516, -0.55, -0.613], [-0.83, -0.952, -1.084, -0.97],
           [-0.332, -0.337, -0.418, -0.4]]
        - [[-0.694, -0.712, -0.684, -0.685], [-1.345, -2.557, -2.151, -1.525],
           [-0.544, -1.021, -0.764, -0.651]]
        - [[-0.034, -0.073, -0.047, -0.033], [-0.067, -0.467, -0.208, -0.088],
           [-0.003, -0.187, -0.053, -0.029]]
    Sensitivity to the share that is confirmed:
      kind: calibrated
      note: >-
        The rows are the paper's ρ and ρv. We hold the first state fixed while ρ moves, which was
        decided after these figures had been missed.
      across:
        parameter: [confirmed_share.unvaccinated, confirmed_share.vaccinated]
        npi: *levels
        first: *strategies
      ours: step_index({npi}_{first}, {parameter}, year_cases)
      published:
        - [[0.769, 0.785, 0.775, 0.759], [-0.645, -1.451, -1.361, -0.855],
           [-0.061, -0.974, -0.703, -0.428]]
        - [[0.098, 0.13, 0.12, 0.117], [-0.039, 0.015, -0.009, -0.027],
           [-0.003, 0.02, 0.007, 0.001]]
