import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rfrules.errors import RfrulesError
from rfrules.yamlfile import MAX_BYTES, parse_yaml, to_plain


def test_every_scalar_stays_text_with_its_line():
    node = parse_yaml("a: 1.1310\nb: NO\n\nc: [1:30, 010]\nd:\n", "x.yaml")
    assert to_plain(node) == {"a": "1.1310", "b": "NO", "c": ["1:30", "010"], "d": ""}
    assert node.line_of("c") == 4


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_reads_what_editors_save(encoding):
    content = "unit: µW/cm²\r\n".encode(encoding)
    assert to_plain(parse_yaml(content, "x.yaml")) == {"unit": "µW/cm²"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "x.yaml:3: the key 'a' is repeated; it is also on line 1"),
        ("a: &x [1]\nb: *x", "x.yaml:1: anchors"),
        ("a: 1\nb: !!float 2", "x.yaml:2: tags"),
        ("a: [max(b, c)]", "x.yaml:1: 'max.b' is cut short by a comma"),
        ("a: {power: 20,5 dBm}", "x.yaml:1: '5 dBm' stands alone after a comma"),
        ("a: 1\n---\nb: 2", "x.yaml:3: a second document"),
        ("a:\n\t- b", "x.yaml:2: .*indent with spaces"),
        ("a: {b: 1\nc: 2", "opens on line 1"),
        ("a: 1\nb: \x07", "x.yaml:2: not valid YAML"),
        ("# nothing", "the file is empty"),
        ("[" * 30 + "]" * 30, "nested deeper than 24"),
        ("[" * 100_000, "nested deeper|nesting depth"),
        ("#" * (MAX_BYTES + 1), "larger than 2 MB"),
    ],
    ids=lambda value: value[:24],
)
def test_refuses_with_line_and_cause(text, message):
    with pytest.raises(RfrulesError, match=message):
        parse_yaml(text, "x.yaml")


@settings(max_examples=400)
@given(st.text("ab1 :-[]{},\n\t'\"&*!#|>?%\\") | st.binary(max_size=40))
def test_any_input_gives_text_or_a_located_error(content):
    try:
        plain = to_plain(parse_yaml(content, "x.yaml"))
    except RfrulesError as error:
        assert all(problem.file == "x.yaml" and problem.message for problem in error.problems)
    else:
        assert json.loads(json.dumps(plain), parse_int=None, parse_float=None) == plain


WORDS = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=8)
TREES = st.recursive(
    WORDS, lambda inner: st.lists(inner) | st.dictionaries(WORDS, inner), max_leaves=8
)


@given(TREES, st.sampled_from([None, 2, "\t"]), st.booleans())
def test_json_reads_back_as_written(tree, indent, ascii_only):
    text = json.dumps({"a": tree}, indent=indent, ensure_ascii=ascii_only)
    assert to_plain(parse_yaml(text.encode(), "x.json")) == {"a": tree}


def test_no_break_spaces_in_the_layout_are_spaces():
    text = "name:~a~b\nrows:\n~~-~power:~20 dBm\n~~~~gain: 1\n~~- {power:~1 W,~gain:~2}\n"
    assert to_plain(parse_yaml(text.replace("~", "\xa0"), "d.yaml")) == {
        "name": "a\xa0b",
        "rows": [{"power": "20 dBm", "gain": "1"}, {"power": "1 W", "gain": "2"}],
    }


def test_a_copied_code_fence_is_named():
    with pytest.raises(RfrulesError, match=r"d\.yaml:1: .*remove the lines of ```"):
        parse_yaml("```yaml\nname: a\n```\n", "d.yaml")
