start: 2030-01-10
end: 2030-01-31
model:
  parameters: {imports: 0, arrival: 2030-01-05}
  compartments: {I: 0, J: 0}
  flows: {a: {to: I, count: imports}, b: {to: J, count: 5 * on(arrival)}}
data: {seeds: {values: {2030-01-02: 7, 2030-01-03: 3, 2030-01-04: 0, 2030-01-15: 2, 2030-01-16: 4}, covers: 1}}
set: {imports: {data: seeds, otherwise: 0}}
measures: {n: total(a), when: date_of_peak(a), j: total(b)}
