start: 2030-01-01
end: 2069-12-31
model:
  parameters: {N: 1000000, r0: 15, mu: 0.00004}
  compartments: {S: 0.2 * N, E: 0, I: 10, R: 0.8 * N - 10}
  flows:
    birth: {to: S, count: mu * N}
    infection: {from: S, to: E, rate: r0 / 5 * I / N, infection: true}
    onset: {from: E, to: I, rate: 1 / 8}
    recovery: {from: I, to: R, rate: 1 / 5}
    dS: {from: S, rate: mu}
    dE: {from: E, rate: mu}
    dI: {from: I, rate: mu}
    dR: {from: R, rate: mu}
  outputs: {cases: onset, I: I}
measures: {least: lowest(I), next: 'date_of_peak(cases, 2032-01-01)', all: total(cases)}
