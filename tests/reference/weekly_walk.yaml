title: A synthetic epidemic whose transmission rate takes a random step each week
start: 2021-01-04
end: 2021-10-10
model:
  parameters: {beta: {value: 0.35, between: [0, 1000]}, seed: 100}
  compartments: {S: 5000000 - 2 * seed, E: seed, I: seed}
  flows:
    infection: {from: S, to: E, rate: beta * I / 5000000}
    onset: {from: E, to: I, rate: 1 / 3}
    recovery: {from: I, rate: 1 / 4}
  outputs: {cases: 0.3 * onset}
data:
  synthetic: {file: weekly_walk.csv}
fit:
  estimate:
    beta:
      every: 7
      between: [0, 5]
      prior: lognormal(median=0.35, sdlog=0.5)
      smooth: normal(mean=0, sd=20%)
    seed: {prior: 'lognormal(median=100, sdlog=1)'}
  match:
    cases: {data: synthetic, likelihood: negative_binomial, dispersion: exponential(mean=0.2)}
uncertainty: {method: posterior, draws: 4000}
