"""What R, pandas, Stata, SPSS and databases write."""

from tests.data.specimens import Specimen as S

PROGRAMS = {
    "write.csv": S(
        '"","height","group"\n',
        '"{i}",{p},"{word}"',
        {"height": "p"},
        gap='"0",NA,NA',
        default="height",
    ),
    "write.csv2": S('"";"height";"w"\n', '"{i}";{p:g@de};{x:g@de}', {"height": "p", "w": "x"}),
    "write.table": S('"height" "group" "w"\n', '"{i}" {p} "{name}" {x}', {"height": "p", "w": "x"}),
    "write.table of a vector": S('"x"\n', '"{i}" {x}', {"x": "x"}),
    "write.table with tabs": S("height\tw\n", "{word}{i}\t{p}\t{x}", {"height": "p", "w": "x"}),
    "write.zoo": S('"Index" "A.Close"\n', "{d:%F} {p}", {"A.Close": "p"}),
    "printed data frame": S(
        "                  mpg    wt\n",
        "{name:<11}{i:<3} {p:6.2f} {y:5.2f}",
        {"mpg": "p", "wt": "y"},
    ),
    "printed tibble": S(
        "# A tibble: 60 × 3\n   kind   mass   len\n   <chr> <dbl> <dbl>\n",
        "{i:2} {word:5} {p} {y:5.2f}",
        {"mass": "p", "len": "y"},
    ),
    "printed series": S(
        "",
        "{i0:<4} {x:6.2f}",
        {"Column 2": "x"},
        foot="Name: x, Length: 60, dtype: float64\n",
        default="Column 2",
    ),
    "pandas without names": S(",0,1\n", "{i0},{x},{p}", {"0": "x", "1": "p"}, warns=True),
    "pandas series": S(",0\n", "{i0},{x}", {"0": "x"}, warns=True),
    "pandas without index": S("0,1,2\n", "{x},{p},{y}", {"0": "x"}, warns=True),
    "stata export": S(
        "make,price,rep78,date\n",
        '"{name}",{k:.0f},{y},{d:%d%b%Y}',
        {"price": "k", "rep78": "y"},
        gap="Kit,.,.a,",
    ),
    "spss export": S(
        "id;score;age\n",
        "{i};{x:.2f@de};{p:.2f@de}",
        {"score": "x"},
        gap="0; ;#NULL!",
        encoding="utf-8-sig",
        default="score",
    ),
    "markdown": S("| name | value |\n|:---|---:|\n", "| {name} | {x} |", {"value": "x"}),
    "database shell": S(
        " id | amount \n----+--------\n", " {i:2} | {x:6.2f}", {"amount": "x"}, foot="(60 rows)\n"
    ),
    "boxed database shell": S(
        "+----+------+\n| id | mass |\n+----+------+\n",
        "| {i} | {y} |",
        {"mass": "y"},
        foot="+----+------+\n60 rows in set (0.00 sec)\n",
    ),
    "survey with question rows": S(
        'StartDate,Duration,Q1\nStart Date,Duration (in seconds),"How tall are you,\nin cm?"\n'
        '"{""ImportId"":""startDate""}","{""ImportId"":""duration""}","{""ImportId"":""QID1""}"\n',
        "{t:%F %T},{k:.0f},{p}",
        {"Q1": "p"},
    ),
    "comments with line breaks": S("id,comment,score\n", '{i},"fine,\nthanks",{x}', {"score": "x"}),
    "inch marks": S("item,size,mass\n", '{word},{i}" pipe,{p}', {"mass": "p"}),
    "attribute file": S(
        "@relation iris\n@attribute a numeric\n@attribute b numeric\n@data\n",
        "{x},{p},{word}",
        {"Column 1": "x"},
        gap="?,?,elm",
    ),
}
