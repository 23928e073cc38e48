"""A refusal names its cause, and the options that it advises read the table rightly."""

import pytest

from tests.fairseats.inputs.samples import advice_in, ballots, options_in
from tests.fairseats.inputs.tables.exports import T1, T2, T3, TWO_CONTESTS, TWO_GRIDS
from tests.fairseats.inputs.tables.writing import table

RECORD = "Avon,5.2 / ," + ",".join(["Board (Vote For=2)"] * 3) + " / ,a,b,c / CvrNumber / 1,1,0,1"

# Each table, the cause, and the ballots under each advised option.
DOUBTS = [
    (
        "a,b,c / 5,5,0 / 0,4,5",
        "no rank among 3",
        {
            "score": {"a:5 b:5": 1, "b:4 c:5": 1},
            "ranking": {"a=b": 1, "b > c": 1},
            "reverse-ranking": {"a=b": 1, "c > b": 1},
        },
    ),
    (
        "Board [a],Board [b] / 2 (best),1 (worst)",
        "may be a score",
        {"score": {"a:2 b:1": 1}, "ranking": {"b > a": 1}, "reverse-ranking": {"a > b": 1}},
    ),
    (
        "Rank (2 = best) [a],Rank (2 = best) [b] / 2,1",
        "may be a score",
        {"score": {"a:2 b:1": 1}, "ranking": {"b > a": 1}, "reverse-ranking": {"a > b": 1}},
    ),
    (
        "Rate a,Rate b / 2,1",
        "as the question suggests",
        {
            "score": {"Rate a:2 Rate b:1": 1},
            "ranking": {"Rate b > Rate a": 1},
            "reverse-ranking": {"Rate a > Rate b": 1},
        },
    ),
    (
        "Choice 1,Choice 2,Choice 3 / 2,3,1 / 2,3,1",
        "may be ranks or candidates",
        {"choices": {"2 > 3 > 1": 2}, "ranking": {"Choice 3 > Choice 1 > Choice 2": 2}},
    ),
    (
        "Do you agree? [a],Do you agree? [b],Do you agree? [c] / 1,2,2 / 1,1,2",
        "may be the code of an answer",
        {
            "score": {"a:1 b:2 c:2": 1, "a:1 b:1 c:2": 1},
            "ranking": {"a > b=c": 1, "a=b > c": 1},
            "reverse-ranking": {"b=c > a": 1, "c > a=b": 1},
        },
    ),
    (
        "Board [a],Board [b] / Column 1, / Column 1,Column 1",
        "is neither a mark",
        {"Column 1": {"{a}": 1, "{a b}": 1}},
    ),
    (
        "a,b,c,Total / 1,2,3,4 / 2,1,3,17",
        "may be weights",
        {
            "weight-column": {"a > b > c": 4, "b > a > c": 17},
            "ignore-columns": {"a > b > c": 1, "b > a > c": 1},
        },
    ),
    (
        "a,b,Zustimmung / x,,Ja / ,x,Ja / x,,Ja",
        "'Zustimmung' is filled in unlike",
        {
            "ignore-columns": {"{a}": 2, "{b}": 1},
            "a,b,Zustimmung": {"{a Zustimmung}": 2, "{b Zustimmung}": 1},
        },
    ),
    (
        "Bezahlt,a,b / Y,1,2 / N,2,1 / Y,1,2",
        "'Bezahlt' is filled in unlike",
        {"ignore-columns": {"a > b": 2, "b > a": 1}},
    ),
    (
        "lot,Ada,Bo / 1,1,0 / 1,0,1 / 1,1,0",
        "'lot' is the same in every row",
        {"ignore-columns": {"{Ada}": 2, "{Bo}": 1}, "lot,Ada,Bo": {"{lot Ada}": 2, "{lot Bo}": 1}},
    ),
    (
        "voter,film,Rang / Kim,Up,1 / Kim,Jaws,2 / Sam,Jaws,1",
        "may hold ranks or scores",
        {
            "ranking": {"Up > Jaws": 1, "Jaws": 1},
            "score": {"Jaws:2 Up:1": 1, "Jaws:1": 1},
            "reverse-ranking": {"Jaws > Up": 1, "Jaws": 1},
        },
    ),
    ("a,b / 1,-1 / 0,1", "is negative", {"approval": {"{a}": 1, "{b}": 1}}),
    (
        "Eerste,Tweede / Ada,Bo / Bo,",
        "whether their order counts",
        {"ranking": {"Ada > Bo": 1, "Bo": 1}, "approval": {"{Ada Bo}": 1, "{Bo}": 1}},
    ),
    (
        "id,Board / 1,Ada;Bo / 2,Bo;Ada / 3,Cy",
        "the order of the names",
        {
            "ranking": {"Ada > Bo": 1, "Bo > Ada": 1, "Cy": 1},
            "approval": {"{Ada Bo}": 2, "{Cy}": 1},
        },
    ),
    (
        "a,b,Tokens / x,,40 / ,x,7",
        "do not fit the other columns",
        {"weight-column": {"{a}": 40, "{b}": 7}, "ignore-columns": {"{a}": 1, "{b}": 1}},
    ),
    (
        "a,b,votes / x,x,2 / x,,1",
        "may only add up the marks",
        {"weight-column": {"{a b}": 2, "{a}": 1}, "ignore-columns": {"{a b}": 1, "{a}": 1}},
    ),
    (
        "a?,b?,Are you a member? / Yes,No,Yes / No,Yes,Yes",
        "may be a question to the voter",
        {
            "ignore-columns": {"{a?}": 1, "{b?}": 1},
            "a?,b?,Are you a member?": {"{a? Are you a member?}": 1, "{b? Are you a member?}": 1},
        },
    ),
    (
        "a,Mood,b / x,calm, / ,tense,x",
        "'calm' under 'Mood' is neither",
        {"ignore-columns": {"{a}": 1, "{b}": 1}},
    ),
    (
        "id,Whom do you support?,Whom do you oppose? / 1,a;b,c / 2,c,a / 3,b;c,",
        "names candidates too",
        {"ignore-columns": {"{a b}": 1, "{c}": 1, "{b c}": 1}},
    ),
    (
        f"Timestamp,Who should chair?,Which days? / {T1},Ada,Mo;Tu / {T2},Bo,Tu / {T3},Ada,Mo",
        "2 questions",
        {
            "Who should chair?": {"{Ada}": 2, "{Bo}": 1},
            "Which days?": {"{Mo Tu}": 1, "{Tu}": 1, "{Mo}": 1},
        },
    ),
    (
        TWO_GRIDS,
        "2 questions",
        {
            "Rank the board": {"Ada > Bo > Cy": 1, "Cy > Ada": 1, "Bo": 1},
            "Venue": {"{Inn}": 1, "{Pub}": 1, "{Inn Pub}": 1},
        },
    ),
    (
        TWO_CONTESTS,
        "2 questions",
        {
            "DEM Mayor Citywide": {"Ada > Bo > Cy": 1, "Cy > Ada": 1, "Bo": 1},
            "Clerk": {"Di > Ed": 3, "Ed": 1},
        },
    ),
    (
        "Q1_1,Q1_2,Q2_1,Q2_2 / Rank - a,Rank - b,Rank - c,Rank - d / 1,2,2,1",
        "2 questions",
        {"Rank": {"a > b": 1}, "Rank (Q2)": {"d > c": 1}},
    ),
    (
        ",Mayor,Mayor,Clerk,Clerk / CvrNumber,a,b,c,d / 1,1,0,0,1 / 2,0,1,,",
        "2 questions",
        {"Mayor": {"{a}": 1, "{b}": 1}, "Clerk": {"{d}": 1}},
    ),
    (
        "CvrNumber,Mayor,Mayor,Clerk,Clerk / ,a,b,c,d / 1,1,0,0,1 / 2,0,1,,",
        "2 questions",
        {"Mayor": {"{a}": 1, "{b}": 1}, "Clerk": {"{d}": 1}},
    ),
    (
        "a,b,c / 1,1,3 / 3,1,1 / 1,3,1",
        "tie at 1",
        {
            "ranking": {"a=b > c": 1, "b=c > a": 1, "a=c > b": 1},
            "reverse-ranking": {"c > a=b": 1, "a > b=c": 1, "b > a=c": 1},
            "score": {"a:1 b:1 c:3": 1, "a:3 b:1 c:1": 1, "a:1 b:3 c:1": 1},
        },
    ),
    (
        "a,b / Yes,OK / No,Yes",
        "may be less than approval",
        {"Yes": {"{a}": 1, "{b}": 1}, "Yes,OK": {"{a b}": 1, "{b}": 1}},
    ),
    (
        "a,b / x,maybe / ,x",
        "is neither",
        {"x": {"{a}": 1, "{b}": 1}, "x,maybe": {"{a b}": 1, "{b}": 1}},
    ),
    (
        "id,a,b / 1,Pro,Pro / 2,Contra,Pro",
        "is neither",
        {"Pro": {"{a b}": 1, "{b}": 1}, "Contra": {"{}": 1, "{a}": 1}},
    ),
    (
        "Choice 1,Choice 2 / 70,30 / 100, / 60,40",
        "no rank among 2",
        {
            "score": {
                "Choice 1:70 Choice 2:30": 1,
                "Choice 1:100": 1,
                "Choice 1:60 Choice 2:40": 1,
            },
            "choices": {"70 > 30": 1, "100": 1, "60 > 40": 1},
        },
    ),
    (
        "choice.1,choice.2,choice.3 / 3,1, / 2,,",
        "may be no ranking",
        {"approval": {"{1 3}": 1, "{2}": 1}, "choices": {"3 > 1": 1, "2": 1}},
    ),
    (
        "P,Q,V / 1,1,1 / 1,2,0 / 1,3,1 / 2,1,0 / 2,2,1 / 2,3,1",
        "'P' repeats",
        {"value-column": {"{1 3}": 1, "{2 3}": 1}},
    ),
    (
        "voter,item,V / p,a,1 / p,b,0 / q,b,1",
        "'V' may say",
        {"value-column": {"{a}": 1, "{b}": 1}, "ignore-columns": {"{a b}": 1, "{b}": 1}},
    ),
    (
        "wer,was / Kim,Up / ,Jaws / Sam,Jaws / ,Cars",
        "'wer' has gaps",
        {
            "candidate-column": {"{Up Jaws}": 1, "{Jaws Cars}": 1},
            "ignore-columns": {"{Up}": 1, "{Jaws}": 2, "{Cars}": 1},
        },
    ),
    (
        "voter,candidate,rank,weight / v1,a,1,3 / ,b,2, / v2,b,1,2",
        "line 3: 'voter' is empty",
        {"value-column": {"a > b": 3, "b": 2}},
    ),
    (
        "Ranking / 4:a>b / 3:b>a",
        "may count the ballot's voters",
        {"weight-column": {"a > b": 4, "b > a": 3}},
    ),
    (
        "Ranking / 4: 1,2,3 / 3: 2,3",
        "may count the ballot's voters",
        {"weight-column": {"1 > 2 > 3": 4, "2 > 3": 3}},
    ),
    (
        "Rank 1,Rank 2 / 4x a,b / 3x b,a",
        "may count the ballot's voters",
        {"weight-column": {"a > b": 4, "b > a": 3}},
    ),
    (
        "a,b / 500,300 / 1,0 / 0,1 / 1,0",
        "may hold costs or totals",
        {"skip-rows": {"{a}": 2, "{b}": 1}},
    ),
    (
        "Name,a,b / Kim,1,2 / Sam,2,1 / Max,1,2 / Mittel,1.33,1.67",
        "may hold costs or totals",
        {"skip-rows": {"a > b": 2, "b > a": 1}},
    ),
    (
        "id,a,b / Funded,50,30 / 1,50,0 / 2,0,30 / 3,50,0",
        "may hold costs or totals",
        {"approval": {"{a}": 2, "{b}": 1}, "score": {"a:50": 2, "b:30": 1}},
    ),
    ('"a" "b" / "1" 1 2 / "2" 2 NA', "spaces may part", {"a,b": {"a > b": 1, "a": 1}}),
    (
        "a b c / 2 3 1 / 2 1 3",
        "spaces may part",
        {"space": {"c > a > b": 1, "b > a > c": 1}, "none": {"2 > 3 > 1": 1, "2 > 1 > 3": 1}},
    ),
    (
        'Board / "Lee, Ann" / "Lee, Ann" / "Ek, Bo"',
        "may name one candidate",
        {
            '"Lee, Ann","Ek, Bo"': {"{Lee, Ann}": 2, "{Ek, Bo}": 1},
            "Lee,Ann,Ek,Bo": {"{Lee Ann}": 2, "{Ek Bo}": 1},
        },
    ),
    (
        "Rank 1,Rank 2 / 1,0 / 2,1",
        "may be a candidate or an unused rank",
        {"0,1,2": {"1 > 0": 1, "2 > 1": 1}, "1,2": {"1": 1, "2 > 1": 1}},
    ),
]


@pytest.mark.parametrize(("text", "cause", "expected"), DOUBTS)
def test_each_advised_option_reads_the_table_as_it_says(files, text, cause, expected):
    message = files.error("e.csv", table(text))
    assert cause in message
    readings = {}
    for words in advice_in(message):
        election = files.read("e.csv", table(text), **options_in(words))
        flag, value = words[-2:]
        by_value = flag in ("--ballots", "--columns", "--yes", "--candidates", "--separator")
        readings[value if by_value else flag[2:]] = ballots(election)
    assert readings == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{RECORD} / 2,*,*,*", "line 6: '*' under 'a' is neither 0 nor 1: if the row is redacted"),
        (f"{RECORD} / 2,X,X,X", "if the row is redacted"),
        (f"{RECORD} / Aggregated,7,3,2", "adds up others"),
        ("Ada,Bo,Cy / Bo,Ada,Cy / Cy,Bo,Ada", "add a row of headings"),
        ("Rank [a],Rank [b] / First,Last choice", "'Last choice' under 'b' is neither"),
        ("id,stage,a,b / 1,1,0 / 2,0,1 / 3,1,1", "line 2: the row has 3 cells under 4 headings"),
        ("id,Phase,a,b / 1,x, / 2,,x / 3,x,x", "line 2: the row has 3 cells under 4 headings"),
        ("a,b,c / 1,0,1 / 1,0 / 0,0,1", "line 3: the row has 2 cells under 3 headings"),
        ("id,Phase,a,b / 1,done,x, / 2,x, / 3,done,,x", "line 3: the row has 3 cells"),
        ("id,Phase,Rank 1,Rank 2 / 1,Ada,Bo / 2,Bo,Ada / 3,Bo,Cy", "line 2: the row has 3 cells"),
        ("4: 1,2,3 / 3: 2,3,1 / 2: 3,1,2", "a ballot with a count"),
        ("Ranking / Ada > Bo * 5 / Bo > Ada * 2", "'Bo * 5' may count the ballot's voters"),
        ("Ranking / 5 Ada > Bo / 2 Bo > Ada", "'5 Ada' may count the ballot's voters"),
        ("a,b / x,#REF! / ,x", "'#REF!' under 'b' is neither"),
        ("a,b / 5,x / 4,? / 1,2", "'?' under 'b' is neither"),
        ("Token / " + " / ".join(f"k{n}z" for n in range(20)), "no name recurs"),
        ("a,b / 4:5,1 / 2,1", "'4:5' under 'a' is neither"),
        ("Ranking_1,Ranking_2 / {'0'},{'1'}", "VoteKit"),
        ("Candidate,Voter 1,Voter 2 / Ada,1,2 / Bo,2,1", "transpose"),
        (",Kim,Sam,Max,Eva / Ada,1,2,1,3 / Bo,2,1,3,1 / Cy,3,3,2,2", "transpose"),
        ("CvrId,Contest,Choice / 1,Board,Ada / 1,Levy,Yes / 2,Board,Bo", "several contests"),
    ],
)
def test_no_option_is_advised_where_none_would_read_rightly(files, text, cause):
    message = files.error("e.csv", table(text))
    assert cause in message and "--" not in message


@pytest.mark.parametrize("ballots", ["approval", "ranking", "reverse-ranking", "score"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b / 500,300 / 1,0 / 0,1 / 1,0", "costs or totals"),
        ("Name,a,b / All,6,5 / Kim,5,0 / Sam,0,4 / Max,1,1", "costs or totals"),
        ("id,stage,a,b / 1,1,0 / 2,0,1 / 3,1,1", "cells may have shifted"),
        ("EXP_ID,ITEM_ID,VALUE / 7,11,1 / 7,12,0 / 8,11,0 / 8,12,1", "'EXP_ID' repeats"),
        ("Ranking / 4:a>b / 3:b>a", "may count the ballot's voters"),
    ],
)
def test_an_option_settles_no_other_doubt(files, text, cause, ballots):
    assert cause in files.error("e.csv", table(text), ballots=ballots)


def test_when_no_reading_fits_the_next_fault_is_named(files):
    message = files.error("e.csv", table("a,b,weight / 9,1,1 / 1,2,many"))
    assert "no rank among 2" in message and "Besides, line 3: the weight" in message
    assert not advice_in(message)


@pytest.mark.parametrize(
    ("text", "options", "other"),
    [
        ("a,b,c / 1,2,3 / 3,1,2", {}, "--ballots reverse-ranking"),
        ("Choice 1,Choice 2 / Bo,Ada / Ada,", {}, "--ballots approval"),
        ("Choice 1,Choice 2 / 7,3 / 3,", {}, "--ballots score"),
        ("a,b,Stimmen / x,,40 / ,x,7", {"columns": "a,b"}, "--weight-column"),
        ("#,a,b / 393,x, / 24,,x / 2877,x,", {}, "--weight-column"),
        ("a,b,Tokens / 1,,1 / ,1,2 / 2,1,3", {}, "--weight-column"),
        ("id,a,b / 1,x, / 1,,x", {}, "--voter-column"),
        ("w,c,v / p,a,1 / p,b,0", {"voter_column": "w", "candidate_column": "c"}, "--value-column"),
        ("id,a,b / ,90,80 / 1,50,20 / 2,30,70 / 3,10,60", {"ballots": "score"}, "--skip-rows 2"),
    ],
)
def test_the_notice_names_a_less_likely_reading(files, text, options, other):
    files.read("e.csv", table(text), **options)
    assert files.noticed(other)
