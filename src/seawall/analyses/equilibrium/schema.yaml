study:
  keys:
    equilibrium: named equilibrium or yaml_file | Where the model settles.

equilibrium:
  keys:
    about: text | What the report calls it.
    builds_on: text | The scenario that is run up to that day, or an equilibrium to start from. By default, the baseline.
    as_of: date | The day whose conditions are held. By default, the study's end.
    set: named setting | Changes from that day on.
    manageable: manageable | Find the daily cases that the beds can bear.

manageable:
  keys:
    cases*: text | An expression of the model, for cases a day.
    patients*: text | An expression of the model, for the people in beds.
    beds*: number or named number | The beds, or several numbers of them by name.

accept:
  keys:
    start_not_endemic: text | Scenarios start from an equilibrium at which the infection has died out.
    start_without_past: text | Scenarios start from an equilibrium, and a delayed output from 0.
