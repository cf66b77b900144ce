"""What holds for every built-in model and study."""

import pytest

from seawall import library, load_model, load_study
from seawall.study.meaning.review import model_warnings


@pytest.mark.parametrize("name", library.models())
def test_a_model_explains_itself_and_gives_its_sources(name):
    model = load_model(name)
    items = [*model.parameters.values(), *model.outputs.values()]
    assert [item.name for item in items if not item.about] == []
    assert [item.name for item in model.parameters.values() if not item.source] == []


@pytest.mark.parametrize("name", library.studies())
def test_a_study_explains_itself(name):
    study = load_study(name)
    groups = (study.scenarios, study.measures, study.sweeps, study.thresholds)
    unexplained = {key for group in groups for key, item in group.items() if not item.about}
    assert unexplained <= {"baseline"}


@pytest.mark.parametrize("name", library.studies())
def test_a_study_has_the_outputs_that_all_share_and_raises_no_doubts(name):
    study = load_study(name)
    assert study.model.outputs.keys() >= {"cases", "severe", "deaths", "rt"}
    assert model_warnings(study) == []
