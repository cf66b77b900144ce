title: Influenza in a boarding school, with priors
start: 1978-01-22
end: 1978-02-04

model:
  parameters: {beta: 2, gamma: 0.4}
  compartments: {S: 762, I: 1}
  flows:
    infection: {from: S, to: I, rate: beta * I / 763}
    recovery: {from: I, rate: gamma}
  outputs: {in_bed: I}

data:
  counted: {file: ../../examples/school.csv, column: in_bed}

fit:
  estimate:
    beta: {between: [0, 10], prior: 'normal(mean=2, sd=1)'}
    gamma: {between: [0, 5], prior: 'normal(mean=0.4, sd=0.5)'}
  match:
    in_bed: {data: counted, likelihood: negative_binomial, dispersion: exponential(mean=0.2)}

uncertainty: {method: posterior, draws: 4000}
