# The estimate of each four weeks, beside the value from which the synthetic data were made.
# It is fitted to those data, so this tests the fit and not foresight.

True distancing:
  kind: calibrated
  tolerance: 0.02
  values:
    True distancing from 1 March: {published: 0.66, ours: "mean(npi, 2021-03-01, 2021-03-28)"}
    True distancing from 29 March: {published: 0.62, ours: "mean(npi, 2021-03-29, 2021-04-25)"}
    True distancing from 26 April: {published: 0.72, ours: "mean(npi, 2021-04-26, 2021-05-23)"}
    True distancing from 24 May: {published: 0.66, ours: "mean(npi, 2021-05-24, 2021-06-20)"}
    True distancing from 21 June: {published: 0.70, ours: "mean(npi, 2021-06-21, 2021-07-18)"}
    True distancing from 19 July: {published: 0.78, ours: "mean(npi, 2021-07-19, 2021-08-15)"}
    True distancing from 16 August: {published: 0.76, ours: "mean(npi, 2021-08-16, 2021-09-12)"}
    True distancing from 13 September: {published: 0.70, ours: "mean(npi, 2021-09-13, 2021-10-10)"}
    True distancing from 11 October: {published: 0.62, ours: "mean(npi, 2021-10-11, 2021-11-07)"}
    True distancing from 8 November: {published: 0.58, ours: "mean(npi, 2021-11-08, 2021-12-05)"}
    True distancing from 6 December: {published: 0.70, ours: "mean(npi, 2021-12-06, 2022-01-02)"}
