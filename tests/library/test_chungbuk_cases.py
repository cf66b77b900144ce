"""The booster paper's model against the province's real cases."""

import pandas as pd
import pytest


def test_the_fit_meets_the_cases_of_a_later_edition(built_in, real_data):
    results = built_in("chungbuk-cases")
    cases = pd.read_csv(real_data / "korea" / "chungbuk_daily.csv", index_col="date")["cases"]
    totals = [cases["2021-02-26":"2022-01-13"].sum(), cases["2022-01-14":"2022-02-24"].sum()]
    assert results.measures["value"][:2].tolist() == pytest.approx(totals, rel=0.03)
    assert results.verdicts == {"baseline": "converged"}
    assert not results.warnings
