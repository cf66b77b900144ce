start: 2030-01-01
end: 2030-12-31
model:
  parameters: {N: 1000000, beta: 0.5, beds: 500, fast: 50}
  compartments: {S: N - 20, I: 20, H: 0, U: 0, R: 0, D: 0}
  formulas: {room: 'min(1, max(0, beds - H))'}
  flows:
    infection: {from: S, to: I, rate: beta * I / N, infection: true}
    outcome: {from: I, to: {H: 0.02 * room, U: 0.02 * (1 - room), R: 0.98}, rate: 0.25}
    discharge: {from: H, to: {D: 0.1, R: 0.9}, rate: 0.1}
    untreated: {from: U, to: {D: 0.5, R: 0.5}, rate: 0.1}
  outputs: {H: H, D: D, refused: outcome.U}
measures: {top: peak(H), dead: 'value_on(D, 2030-12-31)', turned_away: total(refused)}
