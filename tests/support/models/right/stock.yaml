start: 2030-01-01
end: 2030-12-31
model:
  parameters: {N: 1000000, beta: 0.5, courses: 100000}
  compartments: {S: N - 20, I: 20, T: 0, R: 0}
  flows:
    infection: {from: S, to: I, rate: beta * (I + 0.4 * T) / N, infection: true}
    treat: {from: I, to: T, count: 0.1 * I, up_to: courses}
    r1: {from: I, to: R, rate: 0.25}
    r2: {from: T, to: R, rate: 0.25}
  outputs: {cases: infection, treated: treat, rt: reproduction_number()}
measures: {all: total(cases), given: total(treated), r_first: 'value_on(rt, 2030-01-01)'}
