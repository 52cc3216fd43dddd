import bz2
import gzip
import io
import json
import lzma
import tarfile
import zipfile

import pytest

import gadgetry
from gadgetry import Cnf, Family, InputError
from gadgetry.formats import files
from gadgetry.formats.toml import parse_toml_structure
from gadgetry.model import limits

SIGNOTOPES = Family(3, ("+-+-", "-+-+"))
SAVINGS = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "title": lambda text: f"My data from Monday\n{text}".encode(),
    "comment": lambda text: f"# café\n{text}".encode("cp1252"),
    "code fence": lambda text: f"```text\n{text}\n```\n".encode(),
    "hard spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "lzma": lambda text: lzma.compress(text.encode(), lzma.FORMAT_ALONE),
    "zip": lambda text: zipped({"folder/file": text, "__MACOSX/._file": "\0"}),
    "tar.gz": lambda text: tarred(text.encode()),
}


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return data.getvalue()


def tarred(content):
    data, member = io.BytesIO(), tarfile.TarInfo("file")
    member.size = len(content)
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x28\xb5\x2f\xfd\x04", "zstd"),
        (zipped({"a": "", "b": ""}), "holds 2 files"),
        (zipped({"a": "p cnf 1 0"})[:-9], "cannot read the archive"),
        (zipped({"[Content_Types].xml": ""}), "save it as CSV"),
        (bz2.compress(b"p cnf 1 0")[:-3], "damaged"),
        (b"version https://git-lfs.github.com/spec/v1\n", "LFS"),
    ],
    ids=range(6),
)
def test_a_file_of_another_kind_is_named(content, message, tmp_path):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match=message):
        gadgetry.load_cnf(tmp_path / "file")


@pytest.mark.parametrize(
    "text",
    [
        "+-+-,-+-+",
        "{+-+-, -+-+}",
        " +-+- -+-+ ",
        "['+-+-', '-+-+']",
        '["+-+-","-+-+"]',
        r"$\{{+}{-}{+}{-},{-}{+}{-}{+}\}$",
        r"\{{+}{-}{+}{-},\allowbreak{}{-}{+}{-}{+}\}",
        "{+−+−, –+–+}",
        "+ - + -, - + - +",
        "+-+-,-+-+,+-+-",
        "(+,-,+,-), (-,+,-,+)",
        "{(+, -, +, -), (- + - +)}",
        "[['+', '-', '+', '-'], ['-', '+', '-', '+']]",
        "+,-,+,-; -,+,-,+",
        "+ - + -\t- + - +",
        "+ - + -\n- + - +",
        "Generalized-Signotopes",
        "ALTERNATING:3",
    ],
)
def test_spellings_of_a_family(text):
    assert gadgetry.as_family(text).words == SIGNOTOPES.words


@pytest.mark.parametrize("text", ["(+,-,+,-)", "+,-,+,-", "+\t-\t+\t-", "('+', '-', '+', '-')", list("+-+-")])
def test_single_signs_are_one_word(text):
    assert gadgetry.as_family(text).words == ("+-+-",)


def test_uneven_spaces_are_no_guide():
    with pytest.raises(InputError, match="one word or several"):
        gadgetry.as_family("+ -  + -")


@pytest.mark.parametrize("text", ["", "{}", "[]", r"$\emptyset$", "∅", "set()"])
def test_the_empty_family_needs_a_rank(text):
    assert gadgetry.as_family(text, 3) == Family(3, ())
    with pytest.raises(InputError, match="--rank"):
        gadgetry.as_family(text)


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_kind_of_file_as_people_save_it(saving, tmp_path, signotopes):
    def saved(text):
        (tmp_path / "file").write_bytes(SAVINGS[saving](text))
        return tmp_path / "file"

    assert gadgetry.load_families(saved("[]\n['+-+-', '-+-+']\n")) == [Family(3, ()), SIGNOTOPES]
    assert gadgetry.load_cnf(saved("p cnf 2 2\n1\n-2 0 2 0\n%\n0\n")) == Cnf(2, ((1, -2), (2,)))
    certificate = saved(json.dumps(signotopes.to_json(), indent=1))
    if saving in ("title", "comment", "code fence", "hard spaces", "zip", "tar.gz"):
        with pytest.raises(InputError, match="not valid"):
            gadgetry.load(certificate)
    else:
        assert gadgetry.load(certificate) == signotopes
    toml = gadgetry.as_structure(saved('RANK = 2\n[[Forbid]]\nsize = 3\npatterns = ["+ – ?"]\n'))
    assert toml.rules == ((3, ("+-?",)),)


@pytest.mark.parametrize(
    "text",
    [
        'family,rank\n{},3\n"{+-+-,-+-+}",3\n',
        'Rank;Family;Seconds\n3,0;{};0,5\n3;"{+-+-,-+-+}";1\n;;\n',
        "sep=\t\nfamily\trank\n{}\t3\n{+-+-,-+-+}\t3\n",
        '[[], ["+-+-", "-+-+"]]',
        '{"rank": 3, "family": []}\n{"rank": 3, "family": ["+-+-", "-+-+"]}\n',
        r"$\emptyset$, $\{{+}{-}{+}{-},{-}{+}{-}{+}\}$",
        "{}\ngeneralized-signotopes\n",
        '""\n{}\n$\n+-+-,-+-+\n.\n',
    ],
)
def test_forms_of_a_list(text, tmp_path):
    (tmp_path / "list").write_text(text)
    assert gadgetry.load_families(tmp_path / "list") == [Family(3, ()), SIGNOTOPES]


@pytest.mark.parametrize(
    "text",
    [
        '["-++-", "+-+-,-+-+"]',
        '[\n  "{-++-}",\n  "generalized-signotopes"\n]',
        "families = [\n  ('-++-',),  # first\n  ('+-+-', '-+-+'),\n]",
        "(['-++-'], {'+-+-', '-+-+'})",
        "('-++-',), ('+-+-', '-+-+')",
        "[[('-', '+', '+', '-')], [('+', '-', '+', '-'), ('-', '+', '-', '+')]]",
        '{"families": [["-++-"], ["+-+-", "-+-+"]]}',
        '[{"name": "a", "family": "-++-"}, {"family": ["+-+-", "-+-+"]}]',
        '"-++-","+-+-,-+-+"',
        "{{-++-}, {+-+-, -+-+}}",
        "(-++-) (+-+-, -+-+)",
        "(-,+,+,-)\n(+,-,+,-), (-,+,-,+)",
        "| **Family** | rank |\n|:----|---:|\n| `-++-` | 3 |\n| +-+-, -+-+ | 3 |",
        "| family |\n| ---- |\n| -++- |\n| +-+- -+-+ |",
        "no | family\n--- | ---\n1 | -++-\n2 | +-+-,-+-+",
        "| no | family |\n|----+--------|\n| 1 | -++- |\n| 2 | +-+-,-+-+ |",
        "family\n-++-\n+-+-,-+-+ % known",
        "My families\n-----------\n- -++-\n- +-+-,-+-+",
        'family,note\n-++-,"like\n+--+\n"\n"+-+-,-+-+",5" wide',
        "1. -++-\n2) +-+-, -+-+",
        "* -++-\n* generalized-signotopes",
    ],
)
def test_lists_as_people_keep_them(text, tmp_path):
    (tmp_path / "list").write_text(text)
    assert gadgetry.load_families(tmp_path / "list") == [Family(3, ("-++-",)), SIGNOTOPES]


@pytest.mark.parametrize(
    "text", ["family\n----\n+-+-", "family|rank\n----|3\n+-+-|3", "| family |\n|-|\n|----|\n|+-+-|"]
)
def test_a_word_of_minus_signs_is_no_rule(text, tmp_path):
    (tmp_path / "list").write_text(text)
    assert list(map(str, gadgetry.load_families(tmp_path / "list"))) == ["----", "+-+-"]


def test_one_list_of_words_is_one_family_with_a_note(tmp_path, caplog):
    (tmp_path / "list").write_text('["+-+-", "-+-+"]\n')
    assert gadgetry.load_families(tmp_path / "list") == [SIGNOTOPES]
    assert "read as one family" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("+-+-,-+-+; +--+,----\n", "line 1: only some words have a comma"),
        ("+-+-,-+-+\t+--+\n", "line 1: only some words have a comma"),
        ("+-+-\n--------\n+--+\n", "line 2: .* may be a rule"),
        ('[\n"+-+-",\n"-+-+"\n]', "one family or a family each"),
        ('[["+", "-", "+"], ["-", "+", "-"]]', "one family or a family each"),
        ('[["+-+-,-+-+", "+--+"]]', "entry 1: a word holds a comma"),
        ('["+-+-,-+-+", ""]', "entry 2: the family is blank"),
        ('{"family": [], "rnak": 4}\n+-+-', "line 1: unknown key 'rnak'"),
        ("{'family': ['+-+'], 'family': ['+--']}", "repeated"),
        ("rank,family,note\n3,+-+-,-+-+\n", "line 2: the word -\\+-\\+ stands in the next column"),
        ('family,note\n+-+,"a\n+--,b\n', "line 2: a quote is not closed"),
        ("family,family\n+-+,+--\n", "line 1: two columns"),
        ("(+, -, +, -) known\n+--+\n", "line 1: stray character"),
        ("+-+-\n+-+-,+-\n", "line 2: words of mixed length"),
        ("+-x-\n+-+-\n", "line 1: stray character 'x'"),
        ("+-+-\n#NAME?\n", "line 2: a spreadsheet"),
        ("+-+\n{}\n+-+-\n", "line 2: an empty family"),
        ("# nothing\n", "no family"),
    ],
)
def test_a_bad_list_names_its_line(text, message, tmp_path):
    (tmp_path / "list").write_text(text)
    with pytest.raises(InputError, match=message):
        gadgetry.load_families(tmp_path / "list")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rank = 2\ndomian = 'tuples'\n", "line 2: unknown key 'domian'; did you mean 'domain'"),
        ("rank = 2\n[[forbid]]\nsize = 3\npatterns = ['++']\n", "line 4: pattern '\\+\\+' has length 2"),
        ("rank = \n", "line 1"),
    ],
)
def test_bad_toml_names_its_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_toml_structure(text)


def test_a_broken_python_literal_names_its_line(tmp_path):
    (tmp_path / "c.txt").write_text("# note\n{'fpatterns': ['+-+-'],\n'n' 5}")
    with pytest.raises(InputError, match="line 3: not a valid Python literal"):
        gadgetry.load(tmp_path / "c.txt")


def test_a_packed_file_is_refused_by_its_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(b" " * 20_000))
    with pytest.raises(InputError, match="past the limit"):
        gadgetry.load_cnf(tmp_path / "bomb.gz")


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    (tmp_path / "kept").write_text("old")
    monkeypatch.setattr(files.Path, "replace", full_disk)
    with pytest.raises(InputError, match="No space left"):
        files.write_file(tmp_path / "kept", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("kept", "old")]
