# With no fit and no dimension, and a threshold with neither intervals nor `along`.
start: 2030-01-06
end: 2030-02-02
model:
  parameters: {beta: {value: 0.5, between: [0.05, 1]}, gamma: 0.25}
  compartments: {S: 1000, I: 10}
  flows:
    infection: {from: S, to: I, rate: beta * I / (S + I), infection: true}
    recovery: {from: I, to: S, rate: gamma}
measures: {most: peak(I)}
thresholds:
  contact: {highest: beta, keep: most <= 300}
sensitivity:
  local: {method: local, vary: [beta]}
equilibrium:
  endemic:
    manageable: {cases: infection, patients: I, beds: 100}
