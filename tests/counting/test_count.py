import random
from contextlib import closing
from itertools import combinations
from math import factorial

import oracle
import pytest
from samples import random_clauses

import gadgetry
from gadgetry import Builder, CnfStructure, InputError
from gadgetry.counting.count import Counter


@pytest.fixture(scope="module")
def count():
    with closing(Counter()) as counter:
        yield lambda structure, size: counter.count(gadgetry.as_structure(structure), size, None)


@pytest.mark.parametrize(
    ("name", "first", "counts"),
    [
        ("generalized-signotopes", 3, [2, 14, 544, 173_128]),
        ("signotopes:3", 3, [2, 8, 62, 908, 24_698]),
        ("signotopes:4", 4, [2, 10, 148, 7686]),
        ("permutations", 2, [factorial(n) for n in range(2, 8)]),
        ("cyclic-orders", 3, [factorial(n - 1) for n in range(3, 8)]),
        ("cc-systems", 4, [14, 264, 11_904, 1_198_560]),
        ("pre-cc-systems", 4, [16, 384]),
        ("latin-squares", 1, [1, 2, 12, 576, 161_280]),
        ("sudoku", 4, [288]),
        ("steiner:2,3", 6, [0, 30]),
        ("steiner:2,3", 9, [840]),
        ("matroids:2", 2, [1, 7, 36, 171, 813]),
        ("matroids:3", 3, [1, 15, 171, 2053]),
        ("digraphs", 1, [1, 4, 64]),
        ("digraphs:0-1-0", 2, [3, 27]),
        ("digraphs:0-1-0,0-1-2-0,a>b>c>d>a", 3, [25, 543]),
    ],
)
def test_the_catalogues_counts(name, first, counts, count):
    assert [count(name, size) for size in range(first, first + len(counts))] == counts


def test_hidden_variables_do_not_multiply_the_count(count):
    generator = random.Random(1)
    for _ in range(150):
        variables = generator.randint(3, 7)
        clauses = random_clauses(generator, variables, generator.randint(0, 9), (1, 2, 2, 3, 3, 3))
        clauses += [[]] * (generator.random() < 0.05)
        shown = generator.sample(range(1, variables + 1), generator.randint(0, variables))
        expected = {tuple(model[v - 1] for v in shown) for model in oracle.models(variables, clauses)}
        structure = CnfStructure(variables, tuple(map(tuple, clauses)), tuple(shown))
        assert count(structure, variables) == len(expected), structure


@pytest.mark.parametrize("method", ["at_most", "at_least", "exactly"])
def test_the_builders_cardinalities(method, count):
    for bound in range(-1, 7):
        builder = Builder()
        builder.hidden()
        getattr(builder, method)(bound, [builder.cell(number) * (-1) ** number for number in range(5)])
        allowed = {"at_most": range(bound + 1), "at_least": range(max(bound, 0), 6), "exactly": [bound]}[
            method
        ]
        expected = sum(len(list(combinations(range(5), k))) for k in allowed if k >= 0)
        assert count(builder.build(), builder.build().fixed_size) == expected


def test_a_time_out_gives_no_count():
    assert gadgetry.count("generalized-signotopes", 10, timeout=0.5) is None


@pytest.mark.parametrize("name", ["latin-squares", "matroids:8", "steiner:3,9", "cc-systems", "signotopes:4"])
def test_a_size_past_the_limit_is_refused(name):
    with pytest.raises(InputError, match="past the limit"):
        gadgetry.count(name, 60)


def test_separate_names_the_pairs_that_it_cannot_separate():
    result = gadgetry.separate(["+-+-", "-+-+", "+--+", "+-+-,-+-+"], max_size=5)
    assert [tuple(map(str, pair)) for pair in result.unseparated] == [("+-+-", "-+-+")]
    assert result.counts[3] == {4: 14}


def test_two_pairs_of_rank_3_families_share_their_counts():
    result = gadgetry.separate(gadgetry.families(3), max_size=6)
    assert len(result.unseparated) == 2
    for pair, expected in zip(result.unseparated, (34_560, 7800), strict=True):
        assert [sum(1 for _ in oracle.completions(f.words, 3, 6, "?" * 20)) for f in pair] == [expected] * 2


def test_a_count_that_timed_out_separates_nothing(monkeypatch):
    answers = iter([1, None, 2])
    monkeypatch.setattr(Counter, "count", lambda *_: next(answers))
    result = gadgetry.separate(["+++", "++-", "+--"], max_size=3)
    assert [tuple(map(str, pair)) for pair in result.unseparated] == [("+++", "++-"), ("++-", "+--")]


@pytest.mark.parametrize(
    ("variables", "clauses", "shown", "expected"),
    [
        (0, [], None, 1),
        (0, [()], None, 0),
        (3, [(1, -1)], None, 8),
        (2, [(1,), (-1,)], (), 0),
        (2, [(1,), (-1,)], (2,), 0),
        (2, [(1, 2)], (), 1),
        (20_000, [(1, 2)], None, 3 << 19_998),
    ],
    ids=range(7),
)
def test_degenerate_and_huge_counts(variables, clauses, shown, expected, count):
    assert count(CnfStructure(variables, tuple(clauses), shown), variables) == expected


def test_a_huge_count_is_printed_whole_and_its_mode_is_named(cli, tmp_path):
    (tmp_path / "free.cnf").write_text("p cnf 16000 0\n")
    run = cli("count", "free.cnf", "--json")
    assert run.json == {"count": 2**16_000}
    assert "probabilistic" in run.err
