"""An uploaded rule file that extends a shipped one."""

import pytest

CHILD = """format: 1
extends: icnirp@1998
jurisdiction: sample
edition: "1"
revision: 1
title: Sample order
region: Sampleland
covers: [stations]
in_force: {from: 2020-01-01}
evidence: secondary
documents: [{title: Sample order}]
formulas: {S_limit: {formula: 1, unit: W/m2, cite: s. 2}}
examples: [{source: s. 2, given: {frequency: 900 MHz}, expect: {S_limit: 1 W/m2}}]
"""
DEVICE = {"transmitters": [{"frequency": "900 MHz", "eirp": "1 W", "distance": "20 cm"}]}


def upload(text=CHILD):
    return {"name": "child.yaml", "text": text}


def test_a_child_gives_a_verdict(post):
    (result,) = post("check", device=DEVICE, rules=[upload()]).json()["results"]
    assert result["verdict"] == "exceeds"  # 1.99 W/m² against 1
    assert [parent["id"] for parent in result["rules"]["based_on"]] == ["icnirp@1998"]
    shown = post("rules/show", rules=upload()).json()
    assert shown["description"] == "Sampleland: Sample order, for stations"


@pytest.mark.parametrize("parent", ["nowhere@1", "rules/icnirp/1998.yaml"])
def test_a_parent_is_an_id_and_never_a_path(post, parent):
    answer = post("rules/lint", file=upload(CHILD.replace("icnirp@1998", parent))).json()
    (error,) = answer["results"][0]["errors"]
    assert (error["file"], error["line"]) == ("child.yaml", 2)
    assert "unknown parent" in error["message"]
