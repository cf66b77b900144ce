# A curve of thresholds with no intervals.
start: 2030-01-06
end: 2030-02-02
model: model.yaml
measures: {most: peak(severe)}
thresholds:
  contact: {highest: beta, keep: most <= 30, along: {doses: [0, 1000]}}
