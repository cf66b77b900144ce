# Synthetic. The young spread the infection, and the old and the frail die of it.
start: 2021-01-01
end: 2021-03-31
model:
  dimensions:
    age: [young, middle, old]
    health: [well, frail]
  parameters:
    people: {by: &groups [age, health], value: [[90000, 10000], [70000, 30000], [20000, 30000]]}
    contacts: {by: [age, age], value: [[8, 3, 0.5], [3, 4, 1], [1, 2, 2]]}
    fatality: {by: *groups, value: [[0.0001, 0.002], [0.002, 0.01], [0.02, 0.06]]}
    beta: {value: 0.04, between: [0, 1], about: Chance of infection}
    doses: {value: 3000, between: [0, 1e9], about: Doses a day}
    order: {by: *groups, value: 1}
    plan: {by: *groups, value: 0, between: [0, 1]}
  compartments:
    S: {by: *groups, initial: people}
    I: {by: *groups, initial: people / 1000}
    R: {by: *groups}
    D: {by: *groups}
  flows:
    infection:
      from: S
      to: I
      rate: beta * (contacts @ (sum(I, health) / sum(people, health)))
    outcome: {from: I, to: {D: fatality, R: 1 - fatality}, rate: 1 / 5}
    vaccination: {from: S, to: R, count: doses, priority: order, reserved: plan}
  outputs: {cases: sum(infection), deaths: sum(outcome.D), beds: sum(fatality * I)}
measures:
  total_cases: {value: total(cases), about: Cases}
  total_deaths: {value: total(deaths), about: Deaths}
  peak_beds: {value: peak(beds), about: Most beds at once}
