start: 2000-01-01
end: 2049-12-31
model:
  parameters: {year: 365.25, N0: 1000000, beta: 10, fast: 0.1, react: 0.001, cure: 0.8, tb_death: 0.15, mu: 0.015, protect: 0.65, relapse: 0.005}
  compartments: {S: 699000, L: 300000, I: 1000, R: 0}
  formulas: {N: S + L + I + R, force: beta / year * I / N}
  flows:
    birth: {to: S, count: mu / year * N0}
    infection: {from: S, to: {I: fast, L: 1 - fast}, rate: force, infection: true}
    reinfection: {from: L, to: I, rate: (1 - protect) * fast * force, infection: true}
    reactivation: {from: L, to: I, rate: react / year}
    recovery: {from: I, to: R, rate: cure / year}
    relapsing: {from: R, to: I, rate: relapse / year}
    dS: {from: S, rate: mu / year}
    dL: {from: L, rate: mu / year}
    dI: {from: I, rate: (mu + tb_death) / year}
    dR: {from: R, rate: mu / year}
  outputs: {cases: infection.I + reinfection + reactivation + relapsing, rt: reproduction_number(), I: I, N: N}
measures:
  r_first: value_on(rt, 2000-01-01)
  in_2049: total(cases, 2049-01-01)
  rate_2049: per_100k(in_2049)
  prevalent: value_on(I, 2049-12-31)
  alive: value_on(N, 2049-12-31)
