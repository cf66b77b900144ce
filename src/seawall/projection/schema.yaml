study:
  keys:
    projection: projection | Let the baseline be what is expected after the fit, and add the scenario held.

projection:
  keys:
    planned: some text | The series under set whose later values are known beforehand, such as school holidays.
    anticipation: percentage or number | The chance that people react to growth that the reports do not yet show. By default, 75%.
