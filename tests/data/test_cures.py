"""Every option that a refusal offers is followed, until the synthetic file is read."""

import shlex

import pytest
from support.reading import case_file, outcomes

DAY = "2023-01-01"

# Lines are parted by |. Each has its options, and a row that some cure must lead to.
REFUSED = [
    ("date,n|03/04/2021,1", "", "2021-03-04,n,1"),
    ("date,n|03/04/05,1", "", "2003-04-05,n,1"),
    (f"date;n|{DAY};1.234", "", f"{DAY},n,1234"),
    (f"date,n|{DAY},1|{DAY},2", "", f"{DAY},n,3"),
    (f"a,b,n|{DAY},2023-01-03,1", "", f"{DAY},n,1"),
    (f"a,a,n|{DAY},2023-01-03,1", "", f"{DAY},n,1"),
    (f"date,n|{DAY},1|,2|2023-01-03,3", "", "2023-01-03,n,3"),
    (f"date,n|{DAY},1|NA,2|2023-01-03,3", "", "2023-01-03,n,3"),
    (f"date,n|{DAY},5|2023-01-02,-|2023-01-03,7", "--set cumulative=true", "2023-01-03,n,2"),
    ("Year,Week,n|2022,52,5|2022,53,6", "", "2023-01-01,n,5"),
    ("Year,Week,n|2014,52,5|2014,53,6", "--set weeks=iso", "2015-01-03,n,6"),
    ("month,factor|Jan,1|Feb,3", "", ",Feb,3"),
    ("Measles 2024|At,Jan,Febuary,Mar|A,5,6,7", "", "2024-03-31,A,7"),
    ("Week,n|52,5|1,6", "", "2022-01-09,n,6"),
    ("Year,Week,n|2023,1st half,5|2023,2nd half,6", "", "2023-12-31,1st half,5"),
    ("period,n|2023Bi1,5|2023Bi2,6", "", ",2023Bi1,5"),
    (f"date,a,b|{DAY},1,2", "--set out_of=a", f"{DAY},value,2"),
    (f"date,A,B,Total|{DAY},1,2,3", "--column *", f"{DAY},Total,3"),
    (f"date,at,n|{DAY},Côte d'Or,1|{DAY},a=b: c,2", "--set out_of=n", f"{DAY},Côte d'Or,1"),
    (f"date,a=b,n|{DAY},x,1|{DAY},y,2", "--set out_of=n", f"{DAY},value,1"),
    (f"date,at,sex,n|{DAY},A,f,1|{DAY},A,m,2|{DAY},,f,4", "--set out_of=n", f"{DAY},value,1"),
    (f"date,at,n|{DAY},A,1|{DAY},B,2|{DAY},Total,3", "--set repeated=sum", f"{DAY},n,3"),
    (f"date,at,n|{DAY},A,1|{DAY},B,2|{DAY},Total,3", "--set out_of=n", f"{DAY},A,1"),
    (f"date,form|{DAY},11|{DAY},10|2023-01-02,5", "", f"{DAY},rows,2"),
    ("age,at,sex,n|5+,N,f,1|5+,N,m,2|5+,S,f,4|5+,S,m,8", "--set kind=table", ",5+,1"),
    ("at,0-9,10-19,20+|A,1,2,3|B,4,5,7", "--set kind=table", ",20+,3"),
    ('{"a": [{"date": "2023-01-01", "n": 1}], "b": [{"n": 2, "m": 3}]}', "", f"{DAY},n,1"),
]


@pytest.mark.parametrize(("text", "options", "row"), REFUSED)
def test_each_works(folder, listed, text, options, row):
    assert listed(text.replace("|", "\n"), *options.split()).status == 2
    assert row in ";".join(outcomes(folder / "cases.csv", options.split())).split(";")


@pytest.mark.parametrize(
    ("line", "row"),
    [
        ("s2 --set repeated=sum", "2023-11-19,Admissions,14"),
        ("s3 --set repeated=sum", "2022-08-01,new_cases,44"),
        ("s9", "2022-06-21,rows,2"),
        ("s11", "2023-03-19,cases,52"),
        ("r5", "2022-12-25,Cases,700"),
        ("w8", "2021-03-03,doses,15"),
    ],
)
def test_those_of_other_systems(line, row):
    name, *options = shlex.split(line)
    assert row in ";".join(outcomes(case_file(name), options, steps=4)).split(";")
