# Ishigami's function with a = 7 and b = 0.1, as people who arrive in one day.
start: 2021-01-01
end: 2021-01-01
model:
  parameters: {x1: 0, x2: 0, x3: 0}
  compartments: {Y: 0}
  flows:
    arrival: {to: Y, count: 20 + sin(x1) + 7 * sin(x2)^2 + 0.1 * x3^4 * sin(x1)}
measures:
  y: total(arrival) - 20
sensitivity:
  shares:
    method: sobol
    samples: 4096
    vary: &cube
      x1: {between: [-3.141592653589793, 3.141592653589793]}
      x2: {between: [-3.141592653589793, 3.141592653589793]}
      x3: {between: [-3.141592653589793, 3.141592653589793]}
  ranks: {method: prcc, samples: 4000, vary: *cube}
published:
  First order of x1: {published: 0.3139, ours: 'first_order(shares, x1, y)', tolerance: 0.01}
  Total order of x3: {published: 0.2437, ours: 'total_order(shares, x3, y)', tolerance: 0.01}
  x1 matters most: {published: 1, ours: 'rank(shares, x1, y)', tolerance: 0}
