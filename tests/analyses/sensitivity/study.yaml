start: 2021-01-01
end: 2021-04-30
model:
  dimensions: {age: [young, 65+]}
  parameters:
    beta: {value: 0.4, about: Contacts that infect}
    risk: {by: age, value: 0.02}
    opening: 2021-01-15
    fatality: 0.1
  compartments:
    S: {by: age, initial: [74990, 24990]}
    I: {by: age, initial: 10}
    H: {by: age}
    R: {by: age}
    D: 0
  flows:
    infection: {from: S, to: I, rate: beta * (1 + since(opening)) / 2 * sum(I) / 1e5, infection: true}
    outcome: {from: I, to: {H: risk, R: 1 - risk}, rate: 0.2}
    discharge: {from: H, to: {D: fatality, R: 1 - fatality}, rate: 0.1}
    waning: {from: R, to: S, rate: 0.01}
  outputs: {cases: outcome, severe: H}
measures:
  most: {value: peak(severe), about: Most patients at once}
sensitivity:
  drivers:
    method: prcc
    samples: 500
    every: 30
    vary: &ranges
      beta: {times: {between: [0.9, 1.1]}}
      risk["65+"]: {between: [0.019, 0.021]}
      opening: {between: [2021-01-10, 2021-01-20]}
  shares: {method: sobol, samples: 64, vary: *ranges}
  nudges: {method: local, vary: [beta, risk]}
equilibrium:
  endemic:
    set: {fatality: 0}
    manageable: {cases: cases, patients: severe, beds: {now: 20, later: 40}}
  deadly:
findings:
  - >-
    Ranked {rank(drivers, risk["65+"], most)}; {manageable(endemic, later)} cases;
    {at_equilibrium(endemic, S["65+"])} at risk; {at_equilibrium(deadly, cases)}.
