# Writes every kind of result file, with a fit behind it. The cases are synthetic.
# The studies here keep to the first release's words, and a change to them changes the pinned files.
start: 2030-01-06
end: 2030-03-02
model: model.yaml
data:
  reported: {file: cases.csv, by: age, column: {0-39: 0-39, 40+: 40+}}
  people: {kind: table, file: people.csv}
matrices:
  early: {cases: reported, population: people}
fit:
  estimate: {beta: }
  match:
    cases: {data: reported, error: poisson}
measures: {infected: total(cases), most: peak(severe)}
scenarios:
  closed: {starting: 2030-02-01, set: {beta: {times: 0.5}}}
sweeps:
  grid: {vary: {beta: [0.2, 0.3], starting: [2030-01-20, 2030-02-01]}}
thresholds:
  contact: {highest: beta, keep: most <= 30, along: {doses: [0, 1000]}}
uncertainty: {method: curvature, draws: 40}
forecast:
  weeks: 2
  limits: {cases: 800}
  hub: {samples: 2}
allocation:
  best:
    minimise: most
    strategies: {oldest: {tiers: [40+, 0-39]}}
    front: [infected, most]
    vary: {doses: [500, 1000]}
    draws: 40
sensitivity:
  prcc:
    method: prcc
    samples: 32
    vary: {beta: {between: [0.2, 0.4]}, doses: {between: [0, 1000]}}
    measures: most
  sobol:
    method: sobol
    samples: 64
    vary: {beta: {between: [0.2, 0.4]}, doses: {between: [0, 1000]}}
    measures: most
  local: {method: local, vary: [beta], measures: most}
equilibrium:
  endemic:
    set: {doses: 0, beta: 0.5}
    manageable: {cases: cases, patients: severe, beds: 100}
published:
  Made up: {published: 30, ours: most, tolerance: 50%}
