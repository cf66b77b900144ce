# Sound models of other diseases, with made-up values. None deserves a warning.
hiv:
  years: 30
  model:
    dimensions: {sex: [f, m]}
    parameters:
      adults: {by: sex, value: 500000}
      transmission: {by: [sex, sex], value: [[0, 0.3], [0.15, 0]], per: year}
      turnover: {value: 0.03, per: year}
      infected_days: 3650
    compartments: {S: {by: sex, initial: adults - I}, I: {by: sex, initial: 500}, A: {by: sex}}
    flows:
      debut: {to: S, count: turnover * adults}
      infection: {from: S, to: I, rate: transmission @ (I / (S + I)), infection: true}
      progression: {from: I, to: A, rate: 1 / infected_days}
      aids_death: {from: A, rate: 1 / 700}
      death: {from: [S, I, A], rate: turnover}
  measures: {top: peak(I)}
hiv_in_shares:
  years: 20
  model:
    parameters: {r0: 3, lifetime: 3650}
    compartments: {S: 0.999, I: 0.001, D: 0}
    flows:
      infection: {from: S, to: I, rate: r0 * I / lifetime, infection: true}
      death: {from: I, to: D, rate: 1 / lifetime}
  measures: {dead: peak(D), fewest: lowest(S)}
tuberculosis:
  years: 40
  model:
    parameters: {beta: {value: 8, per: year}, mu: {value: 0.015, per: year}, cure: {value: 2, per: year}}
    compartments: {S: 70000, L: 29900, I: 100, T: 0}
    formulas: {N: S + L + I + T}
    flows:
      birth: {to: S, count: mu * N}
      infection: {from: S, to: {I: 0.1, L: 0.9}, rate: beta * I / N, infection: true}
      reactivation: {from: L, to: I, rate: 0.002 / 365}
      detection: {from: I, to: T, rate: cure}
      completion: {from: T, to: L, rate: 1 / 180, stages: 3}
      death: {from: [S, L, I, T], rate: mu}
malaria:
  years: 2
  model:
    parameters: {people: 1000, bites: 0.3}
    compartments:
      S: people - 10
      I: 10
      Sv: {initial: 40000, of: mosquitoes}
      Ev: {of: mosquitoes}
      Iv: {of: mosquitoes}
    flows:
      infection: {from: S, to: I, rate: bites * 0.5 * Iv / people, infection: true}
      clearance: {from: I, to: S, rate: 1 / 200}
      hatching: {to: Sv, count: 4000}
      uptake: {from: Sv, to: Ev, rate: bites * 0.5 * I / people, infection: true}
      ripening: {from: Ev, to: Iv, rate: 1 / 10}
      dying: {from: [Sv, Ev, Iv], rate: 0.1}
  measures: {top: peak(I)}
cholera:
  years: 1
  model:
    parameters: {N: 10000, half: 1000000, incubation_hours: 3}
    compartments:
      S: N - 5
      E: 0
      I: 5
      R: 0
      fresh: {initial: 0, change: 10 * I - 5 * fresh}
      water: {initial: 0, change: 5 * fresh - water / 30}
    flows:
      infection: {from: S, to: E, rate: fresh / (half / 700 + fresh) + water / (half + water), infection: true}
      onset: {from: E, to: I, rate: 24 / incubation_hours}
      recovery: {from: I, to: R, rate: 0.2}
measles:
  years: 6
  model:
    parameters: {N: 5000000, R0: 18, mu: {value: 0.03, per: year}}
    compartments: {S: N - 100, E: 0, I: 100, R: 0}
    formulas: {season: 1 + 0.6 * cos(2 * pi * (today - 2030-01-01) / 365.25)}
    flows:
      birth: {to: S, count: mu * N}
      infection: {from: S, to: E, rate: season * R0 / 5 * I / N, infection: true}
      visitors: {from: S, to: E, count: 1 / 3000, infection: false}
      onset: {from: E, to: I, rate: 1 / 8}
      recovery: {from: I, to: R, rate: 1 / 5}
      death: {from: [S, E, I, R], rate: mu}
gonorrhoea:
  years: 3
  model:
    dimensions: {activity: [high, low]}
    parameters:
      size: {by: activity, value: [0.1, 0.9]}
      partners: {by: activity, value: [20, 1], per: year}
      mixing: {by: [activity, activity], value: [[0.9, 0.1], [0.9, 0.1]]}
    compartments: {S: {by: activity, initial: size - I}, I: {by: activity, initial: 0.001}}
    flows:
      infection: {from: S, to: I, rate: 0.6 * partners * (mixing @ (I / size)), infection: true}
      cure: {from: I, to: S, rate: 1 / 60}
      screening: {from: I, to: S, count: 0.00001}
  measures: {top: peak(I)}
emergency_room:
  years: 1
  model:
    parameters: {triage: {value: 48, per: day}, beds: 40}
    compartments: {Q: 0, A: 0, U: 0, H: {at_most: beds, otherwise: U}}
    flows:
      arrival: {to: Q, count: 100}
      seen: {from: Q, to: A, rate: triage}
      decision: {from: A, to: U, rate: 1 / 0.1 * 0.05}
      home: {from: A, rate: 4}
      admission: {from: U, to: H, rate: 50}
      discharge: {from: H, rate: 1 / 3}
  measures: {beds_used: peak(H)}
transplants:
  years: 5
  model:
    parameters: {organs: 0.5}
    compartments: {waiting: 200, grafted: 0}
    flows:
      listing: {to: waiting, count: 1}
      surgery: {from: waiting, to: grafted, count: organs}
      death: {from: waiting, rate: 0.1 / 365}
ebola:
  years: 1
  model:
    parameters: {N: 50000, r0: 1.5, funeral: 4}
    compartments: {S: N, E: 0, I: 0, F: 0}
    flows:
      spillover: {from: S, to: E, count: 1 / 100}
      infection: {from: S, to: E, rate: r0 / 7 * (I + funeral * F) / N, infection: true}
      onset: {from: E, to: I, rate: 1 / 10}
      outcome: {from: I, to: F, rate: 1 / 7}
      burial: {from: F, rate: 1 / 2}
two_seasons_of_influenza:
  years: 2
  model:
    dimensions: {strain: [old, new]}
    parameters: {N: 100000, r0: 1.6, advantage: {by: strain, value: [1, 3]}}
    compartments: {S: N - 10, I: {by: strain, initial: [10, 0]}, R: 0}
    flows:
      infection: {from: S, to: I, rate: r0 * advantage / 3 * I / N, infection: true}
      arrival: {from: S, to: I.new, count: 5 * on(2031-01-01), infection: false}
      recovery: {from: I, to: R, rate: 1 / 3}
norovirus_among_commuters:
  years: 1
  model:
    dimensions: {town: [a, b]}
    parameters:
      people: {by: town, value: [1000, 100000]}
      commuters: {by: [town, town], value: [[0, 900], [200, 0]]}
      ones: {by: town, value: 1}
      trips: {by: [town, town], value: [[0, 0.01], [1, 0]]}
    compartments: {S: {by: town, initial: people - I}, I: {by: town, initial: 5}, R: {by: town}}
    formulas: {away: (commuters @ ones) / people, ill: I / people}
    flows:
      infection: {from: S, to: I, rate: 4 * ((1 - away) * ill + (commuters @ ill) / people), infection: true}
      recovery: {from: I, to: R, rate: 1}
      travel: {from: [S, I, R], along: town, rate: trips}
salmonella_from_a_carrier:
  years: 1
  model:
    parameters: {N: 2000}
    compartments: {S: N, carrier: 1, I: 0}
    flows:
      infection: {from: S, to: I, rate: 0.5 * carrier / N, infection: true}
      removal: {from: I, rate: 1 / 7}
