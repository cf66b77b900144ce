start: 2030-01-01
end: 2030-04-10
model:
  parameters: {N: 10000, speed: 0.1, floor: 0.2}
  compartments: {S: N - 1, I: 1, R: 0, B: 1.5}
  flows:
    infection: {from: S, to: I, rate: B * I / N, infection: true}
    recovery: {from: I, to: R, rate: 1 / 6}
    up: {to: B, count: speed * floor}
    down: {from: B, rate: speed}
  outputs: {cases: infection, rt: reproduction_number()}
measures: {all: total(cases), r: 'value_on(rt, 2030-01-01)'}
