start: 2030-01-07
end: 2030-12-31
model:
  dimensions: {age: [young, old]}
  parameters:
    population: {by: age, value: [80000, 20000]}
    contacts: {by: [age, age], value: [[10, 1], [4, 3]]}
    risk: 0.04
  compartments: {S: {by: age, initial: population - I}, I: {by: age, initial: 10}, R: {by: age}}
  flows:
    infection: {from: S, to: I, rate: risk * (contacts * (I / population)), infection: true}
    recovery: {from: I, to: R, rate: 0.2}
  outputs: {cases: infection}
measures: {old_cases: total(cases.old), total_cases: total(cases)}
