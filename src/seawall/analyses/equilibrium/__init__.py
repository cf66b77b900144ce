"""The key `equilibrium`: where the model settles, and the daily cases that some beds can bear.

`dynamics` is the model as a function of its state, `newton` finds where that stands still, and
`search` decides what the model comes to. `holding` refuses what one day cannot stand for, and
`start` is for the scenarios that begin at an equilibrium.
"""
