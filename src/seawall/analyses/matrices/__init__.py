"""The key `matrices`: who infects whom, by maximum likelihood from cases by age.

Data in common bands give `sufficient_statistics`. The `free` estimate is that of Ko et al., doi
10.1051/mmnp/2022024, Appendix B, whose `likelihood` is maximised by `mle`. The `structured` one
takes its pattern from a contact survey. `methods` compares them.
"""
