"""The key `matrices`: who infects whom, by maximum likelihood from cases by age.

The method is that of Ko et al., doi 10.1051/mmnp/2022024, Appendix B. Data in common bands give
`sufficient_statistics`, whose `likelihood` is maximised (`mle`) by each of the `methods`.
"""
