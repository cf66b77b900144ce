start: 2030-01-01
end: 2030-12-31
model:
  dimensions: {grade: [g1, g2, g3, g4]}
  parameters: {day: 2030-09-01}
  compartments: {S: {by: grade, initial: [1000, 0, 0, 0]}, W: {by: grade}}
  flows:
    park: {from: S, to: W, rate: 50 * on(day)}
    promote: {moves: {W.g1: S.g2, W.g2: S.g3, W.g3: S.g4, W.g4: S.g4}, rate: 50 * on(day + 1)}
measures: {n: {value: 'value_on(S, 2030-12-31)', by: grade}}
