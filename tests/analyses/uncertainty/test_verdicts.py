"""What rests on a fit repeats its verdict, in every analysis."""

import seawall


def test_a_doubtful_fit_shows_in_the_files(ward, tmp_path):
    study = ward(
        fit={
            "estimate": {"arrivals": {"between": [0, 15]}},
            "match": {"admitted": {"data": "counted", "error": "poisson"}},
        },
        uncertainty={"method": "curvature", "draws": 40, "chances": {"full": "most > 100"}},
        sensitivity={"a": {"method": "local", "vary": ["arrivals"]}},
        equilibrium={"a": {"manageable": {"cases": "admitted", "patients": "inside", "beds": 9}}},
    )
    seawall.run(study, tmp_path, only=["uncertainty", "sensitivity", "equilibrium"])
    tables = seawall.load_results(tmp_path).tables
    for name in tables.keys() - {"uncertainty/draws", "uncertainty/trajectories"}:
        assert set(tables[name]["verdict"]) == {"at a bound"}, name


def test_a_run_with_no_fit_keeps_the_verdict_of_the_files_that_stay(ward, tmp_path):
    seawall.run(ward(), tmp_path, only="fit")
    seawall.run(ward(), tmp_path, only="data")
    assert seawall.load_results(tmp_path).verdicts == {"baseline": "converged"}
