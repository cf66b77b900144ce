start: 2030-01-01
end: 2031-12-31
model:
  dimensions: {strain: [a, b]}
  parameters: {N: 1000000, beta: {by: strain, value: [0.5, 0.6]}, cross: 0.6, arrival: 2030-05-01}
  compartments: {S: N - 10, I: {by: strain, initial: [10, 0]}, R: {by: strain}, J: {by: strain}, Z: 0}
  formulas: {force: beta * (I + J) / N}
  flows:
    first: {from: S, to: I, rate: force, infection: true}
    seed: {from: S, to: I.b, count: 10 * on(arrival)}
    rec: {from: I, to: R, rate: 0.25}
    second_b: {from: R.a, to: J.b, rate: (1 - cross) * force.b, infection: true}
    second_a: {from: R.b, to: J.a, rate: (1 - cross) * force.a, infection: true}
    rec2: {from: J, to: Z, rate: 0.25}
  outputs: {cases: first + sum(second_a) * strain.a + sum(second_b) * strain.b, naive: first + second_a + second_b, rt: reproduction_number(strain)}
measures: {all: {value: total(cases), by: strain}, nv: {value: total(naive), by: strain}, r: {value: 'value_on(rt, 2030-05-01)', by: strain}}
