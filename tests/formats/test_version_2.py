"""Files as version 2 wrote them. They must open in every later release, so never regenerate them."""

import shutil
from pathlib import Path

import pytest

import gadgetry

STORED = Path(__file__).parents[1] / "data" / "version2"


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("template.json", "Completion is NP-complete for graphs:C4"),
        ("axioms-template.json", "Completion is NP-complete"),
        ("horn.json", "Completion is polynomial"),
        ("few-structures.json", "2,373 structures on 23 elements"),
        ("axioms-gadget.json", "'A -> B' holds"),
        ("no-completion.json", "is not-completable"),
    ],
)
def test_claims_verify(name, claim):
    [proved] = gadgetry.verify(STORED / name).claims
    assert claim in proved


def test_an_unknown_keeps_its_shapes():
    assert gadgetry.load(STORED / "unknown.json").searched.templates.ruled_out == ("clauses 'a vv' states",)


def test_an_instance_lifts_and_decodes():
    instance = STORED / "instance.json"
    stored = [STORED / "completion.json", STORED / "ruled-completion.json"]
    for completion in (*stored, gadgetry.lift(instance, [-1, 2])):
        assert gadgetry.decode(instance, completion) == [-1, 2]


def test_a_survey_opens_and_resumes(tmp_path):
    db = shutil.copy(STORED / "survey.sqlite", tmp_path)
    verdicts = ["np-complete", "polynomial", "np-complete", "polynomial", "unknown"]
    assert [row.verdict for row in gadgetry.export(db)] == verdicts
    assert gadgetry.verify(db).valid == 4
    assert gadgetry.survey(["graphs:C4", "graphs:K4"], db, jobs=1).np_complete == 1
