"""Reading what several keys of a study share: `set`, changes, levers, measures and conditions."""
