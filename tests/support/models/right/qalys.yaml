start: 2030-01-01
end: 2039-12-31
model:
  parameters: {N: 1000000, beta: 0.4, jabs: 0, discount: 0.035, price: 30}
  compartments: {S: N - 100, I: 100, R: 0}
  formulas: {worth: (1 + discount) ^ (-(today - 2030-01-01) / 365.25)}
  flows:
    infection: {from: S, to: I, rate: beta * I / N, infection: true}
    recovery: {from: I, to: R, rate: 0.2}
    waning: {from: R, to: S, rate: 1 / 365}
    jab: {from: S, to: R, rate: jabs}
  outputs: {cost: worth * (price * jab + 50 * infection), lost: worth * (0.3 * I / 365.25 + 0.0005 * 12 * recovery)}
scenarios: {vaccine: {set: {jabs: 0.001}}}
measures:
  costs: total(cost)
  qalys: total(lost)
  icer: (costs - under(costs, baseline)) / (under(qalys, baseline) - qalys)
