dimensions: {age: [0-39, 40+]}
parameters:
  people: {by: age, value: [600000, 400000]}
  risk: {by: age, value: [0.001, 0.02]}
  beta: {value: 0.3, between: [0.05, 1]}
  doses: 500
  order: {by: age, value: 1}
  plan: {by: age, value: 0}
compartments:
  S: {by: age, initial: people}
  I: {by: age, initial: people / 3000}
  R: {by: age}
flows:
  infection: {from: S, to: I, rate: beta * sum(I) / sum(people), infection: true}
  report: {from: I, to: R, rate: 1 / 4}
  waning: {from: R, to: S, rate: 1 / 50}
  vaccination: {from: S, to: R, count: doses, priority: order, reserved: plan}
outputs: {cases: report, severe: risk * I}
