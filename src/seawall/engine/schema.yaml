accept:
  keys:
    count_left_out: text | A count or a fraction moves the infected, but is left out of the reproduction number.
    growth_below_one: text | Infections grow in the run while the reproduction number is below 1.
