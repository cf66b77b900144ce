study:
  keys:
    projection: projection | Let the baseline be what is expected after the fit, and add the scenario held.

projection:
  keys:
    planned: some text | The series under set whose later values are known beforehand, such as school holidays.
