// An SIR model of influenza among 763 boys, solved by RK4 in two steps a day.
data {
  array[14] int cases;
}
parameters {
  real<lower=0> beta;
  real<lower=0> gamma;
  real<lower=0> dispersion;
}
model {
  vector[14] in_bed;
  real s = 762;
  real i = 1;
  real b = beta / 763;
  real h = 0.5;
  for (day in 1:14) {
    for (half in 1:2) {
      real n1 = b * s * i;
      real r1 = gamma * i;
      real i2 = i + h / 2 * (n1 - r1);
      real n2 = b * (s - h / 2 * n1) * i2;
      real r2 = gamma * i2;
      real i3 = i + h / 2 * (n2 - r2);
      real n3 = b * (s - h / 2 * n2) * i3;
      real r3 = gamma * i3;
      real i4 = i + h * (n3 - r3);
      real n4 = b * (s - h * n3) * i4;
      real r4 = gamma * i4;
      real n = h / 6 * (n1 + 2 * (n2 + n3) + n4);
      s -= n;
      i += n - h / 6 * (r1 + 2 * (r2 + r3) + r4);
    }
    in_bed[day] = i;
  }
  beta ~ normal(2, 1);
  gamma ~ normal(0.4, 0.5);
  dispersion ~ exponential(5);
  cases ~ neg_binomial_2(in_bed, 1 / dispersion);
}
