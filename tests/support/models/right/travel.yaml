start: 2030-01-01
end: 2030-12-31
model:
  dimensions: {region: [city, town, farms]}
  parameters:
    people: {by: region, value: [500000, 100000, 20000]}
    beta: {by: region, value: [0.5, 0.35, 0.2]}
    travel: {by: [region, region], value: [[0, 0.004, 0.001], [0.02, 0, 0.002], [0.025, 0.01, 0]], about: row is where from}
    ones: {by: region, value: 1}
  compartments:
    S: {by: region, initial: people - I}
    I: {by: region, initial: [10, 0, 0]}
    R: {by: region}
  formulas: {leaving: travel @ ones}
  flows:
    infection: {from: S, to: I, rate: beta * I / (S + I + R), infection: true}
    recovery: {from: I, to: R, rate: 0.25}
    S_out: {from: S, rate: leaving}
    I_out: {from: I, rate: leaving}
    R_out: {from: R, rate: leaving}
    S_in: {to: S, count: transpose(travel) @ S}
    I_in: {to: I, count: transpose(travel) @ I}
    R_in: {to: R, count: transpose(travel) @ R}
  outputs: {cases: infection, rt: reproduction_number()}
measures:
  r_first: value_on(rt, 2030-01-01)
  all: {value: total(cases), by: region}
  alive: value_on(S + I + R, 2030-12-31)
