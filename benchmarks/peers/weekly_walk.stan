// An SEIR model whose transmission takes a random step each week, solved by RK4 in steps of a day.
data {
  array[280] int cases;
}
parameters {
  vector[40] log_beta;
  real log_seed;
  real<lower=0> tau;
  real<lower=0> dispersion;
}
model {
  vector[280] onsets;
  real e = exp(log_seed);
  real i = e;
  real s = 5e6 - 2 * e;
  for (week in 1:40) {
    real b = exp(log_beta[week]) / 5e6;
    for (day in 1:7) {
      real n1 = b * s * i;
      real o1 = e / 3;
      real r1 = i / 4;
      real i2 = i + 0.5 * (o1 - r1);
      real n2 = b * (s - 0.5 * n1) * i2;
      real o2 = (e + 0.5 * (n1 - o1)) / 3;
      real r2 = i2 / 4;
      real i3 = i + 0.5 * (o2 - r2);
      real n3 = b * (s - 0.5 * n2) * i3;
      real o3 = (e + 0.5 * (n2 - o2)) / 3;
      real r3 = i3 / 4;
      real i4 = i + o3 - r3;
      real n4 = b * (s - n3) * i4;
      real o4 = (e + n3 - o3) / 3;
      real r4 = i4 / 4;
      real n = (n1 + 2 * (n2 + n3) + n4) / 6;
      real o = (o1 + 2 * (o2 + o3) + o4) / 6;
      s -= n;
      e += n - o;
      i += o - (r1 + 2 * (r2 + r3) + r4) / 6;
      onsets[7 * (week - 1) + day] = o;
    }
  }
  log_beta[1] ~ normal(log(0.35), 0.5);
  log_beta[2:40] ~ normal(log_beta[1:39], tau);
  log_seed ~ normal(log(100), 1);
  tau ~ normal(0, 0.2);
  dispersion ~ exponential(5);
  cases ~ neg_binomial_2(0.3 * onsets, 1 / dispersion);
}
