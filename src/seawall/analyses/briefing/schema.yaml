study:
  keys:
    briefing: briefing or yaml_file | Findings for those who decide, from a projection's draws.

briefing:
  keys:
    measures*: some text | Those to tell, the headline first.
    capacity: text | What a threshold's limit on the headline counts, such as beds.

accept:
  keys:
    last_week_missed: text | A fit misses the last week of a count by over twofold, so a briefing can be far off.
