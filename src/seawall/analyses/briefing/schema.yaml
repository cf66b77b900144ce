study:
  keys:
    briefing: briefing or yaml_file | Findings for those who decide, from a projection's draws.

briefing:
  keys:
    measures*: some text | Those to tell, the headline first.
    capacity: text | What a threshold's limit on the headline counts, such as beds.
