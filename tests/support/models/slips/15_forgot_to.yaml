start: 2030-01-07
end: 2030-12-31
model:
  parameters: {population: 100000, seeded: 20, r0: 1.8, latent_days: 3, infectious_days: 4, severe_share: 0.03, hospital_days: 8, npi: 0}
  compartments: {S: population - seeded, E: 0, I: seeded, H: 0, R: 0}
  flows:
    infection: {from: S, to: E, rate: (1 - npi) * r0 / infectious_days * I / population, infection: true}
    onset: {from: E, rate: 1 / latent_days}
    outcome: {from: I, to: {H: severe_share, R: 1 - severe_share}, rate: 1 / infectious_days}
    discharge: {from: H, to: R, rate: 1 / hospital_days}
  outputs: {cases: onset, severe: H, rt: reproduction_number()}
measures: {peak_severe: peak(severe), total_cases: total(cases), r_first: 'value_on(rt, 2030-01-07)'}
