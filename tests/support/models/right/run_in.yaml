start: 2020-01-01
end: 2030-03-01
model:
  parameters: {N: 100000, r0: 2, seen: 0.5}
  compartments: {S: N / r0, I: (N - S) * 5 / 205, R: N - S - I}
  flows:
    infection: {from: S, to: I, rate: r0 / 5 * I / N, infection: true}
    recovery: {from: I, to: R, rate: 1 / 5}
    waning: {from: R, to: S, rate: 1 / 200}
  outputs: {cases: infection}
data: {weekly: {values: {2030-01-07: 2276, 2030-01-14: 2276, 2030-01-28: 2276, 2030-02-04: 2276}, covers: 7}}
fit: {estimate: {r0: {between: [1.1, 10]}}, match: {cases: {data: weekly, error: poisson}}}
