study:
  keys:
    title: text | The report's heading.
    about: text | What the study asks, for the report.
    start*: date | The first day. Initial values hold at 00:00 on it.
    end*: date | The last day.
    model*: text or model | A model written in place, a model file, or a built-in model's name.
    data: named source | Named series, tables, matrices and line lists.
    set: named setting | Values for parameters.
    fit: fit | What to estimate from the data; or several named fits.
    measures: named measure | Numbers that sum up a run, such as peak(severe).
    scenarios: named scenario | Changes to the baseline.
    findings: some text | Sentences that open the report. What stands in braces is computed.
    seed: whole | The number from which everything random follows. By default, 0.
    accept: accept | The codes of warnings that you have weighed, each with your reason.

accept:
  keys:
    scenario_failed: text | A scenario could not be solved.
    undefined_output: text | An output is undefined or infinite on some days.
    undefined_value: text | A measure, or a value that is quoted, is undefined.
    draws_lost: text | Some draws could not be solved, and are left out.
