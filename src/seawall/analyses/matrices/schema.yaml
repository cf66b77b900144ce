study:
  keys:
    matrices: named matrix_estimate or yaml_file | Who infects whom, estimated from cases by age.

matrix_estimate:
  keys:
    cases*: text | The name of a line list, or of a series by age and day of report.
    population*: text | The name of a table of people by age.
    about: text | What the report calls it.
    from: date | The first day of infection.
    until: date | The last day of infection.
    bands: some text | The age bands.
    reported_until: date | The day up to which reports are complete.
    days_to_onset: number | From infection to onset.
    days_to_report: number | From infection to the report, for a case with no onset.
    latent_days: number | From infection until a case is infectious.
    longest_delay: number | An onset that puts infection more days before the report is not used.
    imported_infectiousness: number | That of an imported case beside a local one.
    day_before: flag | Whether a day's hazard comes from those infectious the day before.
    doses: text | The name of a series of first doses by age.
    effectiveness: values | The vaccine's, against infection. One number, or one for each band.
    days_to_protection: values | Days after the dose. One number, or one for each band.
    early_protection: values | The share of the effectiveness that holds until then.
    contacts: some text | A contact matrix, or several to add up. Only a susceptibility for each age is then estimated.
    reciprocal: flag | Whether two ages must infect each other equally in all.
    toward: some text | A contact matrix, or several to add up, to shrink toward.
    strength: number | How many infections that matrix is worth, for each entry.

accept:
  keys:
    matrix_not_identified: text | Some entries of a matrix are not identified.
    matrix_implausible: text | Under a matrix, some age infects far more or far fewer than its cases would suggest.
    matrix_timing_differs: text | The model lacks the generation time of the cases behind its matrix.
    matrix_no_source: text | Nobody of some age was infectious.
    matrix_overdispersed: text | Infections vary more than any one matrix allows.
    matrix_better_method: text | Another estimate does better on held-out days.
    reports_stop: text | The reports stop abruptly before reported_until.
    reports_far_off: text | Cases with dates far from all others are left out.
    reports_unfinished: text | The last days of reports look unfinished.
    period_shortened: text | The estimate covers fewer days than were asked for.
    many_imports: text | Many cases are imported, and are taken to infect as local ones do.
    days_left_out: text | Days of infection are left out, for a gap in the counts.
    doses_end: text | The doses end before the days that are estimated.
