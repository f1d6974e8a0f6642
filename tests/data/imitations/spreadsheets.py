"""Text saved from spreadsheets, in several locales."""

from tests.data.specimens import Specimen as S

SPREADSHEETS = {
    "month and year": S("Monat;Wert\n", "{m:%m.%Y};{x:.2f@de}", {"Wert": "x"}, newest_first=True),
    "sep line": S("sep=;\nName;Wert\n", "{name};{big:,.2f@de}", {"Wert": "big"}),
    "unicode text": S(
        "Größe\tMenge\n", "{p:.2f@de}\t{k:,.0f@de}", {"Größe": "p", "Menge": "k"}, encoding="utf-16"
    ),
    "one column of decimal commas": S("Gewicht\n", "{p:g@de}", {"Gewicht": "p"}),
    "the same, headless": S("", "{x:.2f@de}", {"Column 1": "x"}, warns=True),
    "the same, with a comma in the name": S(
        "Masse, kg\n", "{p:.2f@de}", {"Masse, kg": "p"}, warns=True
    ),
    "the same, quoted": S("Gewicht\n", '"{p:.2f@de}"', {"Gewicht": "p"}),
    "the same, under a title": S(
        "Messreihe 3, Labor B\n\nGewicht in g\n", "{p:.2f@de}", {"Gewicht in g": "p"}
    ),
    "one column of thousands": S("Sales\n", "{big:,.2f}", {"Sales": "big"}),
    "two whole columns": S("a,b\n", "{i},{k:.0f}", {"b": "k"}),
    "two whole columns, spaced names": S("id, count\n", "{i},{k:.0f}", {"count": "k"}),
    "euros": S(
        "Datum;Betrag\n",
        "{d:%d.%m.%y};{big:,.2f@de} €",
        {"Betrag": "big"},
        encoding="cp1252",
        newest_first=True,
    ),
    "french": S(
        "Pays;Montant;Taux\n",
        "{name};{big:,.2f@fr} €;{x:.2f@fr}\xa0%",
        {"Montant": "big", "Taux": "x"},
    ),
    "swedish column": S("Belopp\n", "{big:,.2f@sv} kr", {"Belopp": "big"}),
    "swedish whole column": S("Antal\n", "{k:,.0f@sv}", {"Antal": "k"}),
    "swiss": S("Ort;Preis\n", "{name};CHF {big:,.2f@ch}", {"Preis": "big"}),
    "accounting": S("Item,Profit\n", '{word}," ${x:.2f@books}"', {"Profit": "x"}),
    "mac": S("Année;Durée\n", "{year};{p:.2f@de}", {"Durée": "p"}, encoding="mac-roman"),
    "dos": S("Größe;Länge\n", "{y:.2f@de};{p:.2f@de}", {"Länge": "p"}, encoding="cp850"),
    "hungarian": S(
        "Időszak;Érték\n",
        "{d:%Y. %m. %d.};{p:.2f@de}",
        {"Érték": "p"},
        encoding="cp1250",
        newest_first=True,
    ),
    "polish": S(
        "Miesiąc;Wartość\n", "{m:%Y-%m};{big:,.2f@sv} zł", {"Wartość": "big"}, encoding="iso8859-2"
    ),
    "russian": S(
        "Дата;Значение\n", "{d:%d.%m.%Y};{p:.2f@de}", {"Значение": "p"}, encoding="cp1251"
    ),
    "errors": S("a,b\n", "{x},{y}", {"a": "x", "b": "y"}, gap="#DIV/0!,#N/A"),
    "error in the first row": S("a,b\n#N/A,#VALUE!\n", "{x},{y}", {"a": "x", "b": "y"}),
    "offset table": S(
        ",,,\n,Results 2024,,\n,,,\n,Name,Score,\n",
        ",{name},{x},",
        {"Score": "x"},
        foot=",,,\n,,,\n",
    ),
    "title with a number": S(
        "Experiment,3,\nName,Before,After\n", "{name},{x},{y}", {"Before": "x"}
    ),
    "title with a date": S("Report date:,2024-01-15\n\nName,Score\n", "{name},{x}", {"Score": "x"}),
    "merged headings": S(
        ",Men,,Women,\nRegion,Mean,SD,Mean,SD\n",
        "{name},{p},{y},{big},{x}",
        {"Men Mean": "p", "Women SD": "x"},
    ),
    "merged years": S(
        ",2022,,2023,\nRegion,Q1,Q2,Q1,Q2\n",
        "{name},{p},{y},{big},{x}",
        {"2022 Q1": "p", "2023 Q2": "x"},
    ),
    "numbered columns under names": S(
        "Region,Area,People,Rate\n(1),(2),(3),(4)\n",
        "{name},{p},{k:.0f},{x}",
        {"Area": "p"},
        warns=True,
    ),
    "numbered columns, plain": S(
        "Region;Area;People;Rate\nA;1;2;3\n", "{name};{p};{k:.0f};{x}", {"Area": "p"}, warns=True
    ),
    "units that hold numbers": S(
        "Region,People,Index\n,1000,2015=100\n",
        "{name},{k:.0f},{p}",
        {"People": "k", "Index": "p"},
        warns=True,
    ),
    "total row": S(
        "Region,Sales\n", "{name},{big}", {"Sales": "big"}, foot="Total,99999.5\n", warns=True
    ),
    "statistics below": S(
        "id,mass\n", "{i},{p}", {"mass": "p"}, foot=",\nMean,50.1\nSD,20.3\nn,60\n", warns=True
    ),
    "statistics with long labels": S(
        "Name,mass\n",
        "{name},{p}",
        {"mass": "p"},
        foot=",\nAverage mass:,50.1\nStandard dev. of mass:,20.3\n",
        warns=True,
    ),
    "statistics of one column": S(
        "mass\n", "{p}", {"mass": "p"}, foot="\nMean\n50.1\n", warns=True
    ),
    "statistics at the side": S("mass,,\n", "{p},,", {"mass": "p"}, gap=",Mean,50.1"),
    "source line": S(
        "Year,Rate\n", "{year},{x}", {"Rate": "x"}, foot="Source: Office, 2024\n1) provisional\n"
    ),
    "blank row inside": S("id,mass\n", "{i},{p}", {"mass": "p"}, gap=""),
    "blank line after each row": S("id,mass\r\r\n", "{i},{p}\r\r", {"mass": "p"}),
    "text formulas": S("id,mass\n", '="00{i}",="{p}"', {"mass": "p"}),
    "whole lines in quotes": S('"id,name,mass"\n', '"{i},""{name}"",{p}"', {"mass": "p"}),
    "commas padded with semicolons": S("id,name,mass;;\n", "{i},{word},{p};;", {"mass": "p"}),
    "second table without a gap": S(
        "id,mass\n", "{i},{p}", {"mass": "p"}, foot="id,length\n1,5.5\n2,6.5\n3,7.5\n", warns=True
    ),
    "second table of one column": S(
        "before\n", "{p}", {"before": "p"}, foot="\nafter\n5.5\n6.5\n7.5\n", warns=True
    ),
    "text in the first rows": S("id,mass\n0,pending\n", "{i},{p}", {"mass": "p"}, warns=True),
    "headless with names": S("", "{name},{x}", {"Column 2": "x"}),
    "headless, first value missing": S("Cuba,NA\n", "{name},{x}", {"Column 2": "x"}),
    "names like missing values": S("NA,EU,ND\n", "{x},{y},{p}", {"NA": "x", "ND": "p"}),
    "names like money": S("Q1,$,%\n", "{x},{y},{p}", {"$": "y"}),
    "maturities": S("Date,1M,3M,6M,1Y\n", "{d:%F},{x},{y},{p},{y}", {"1M": "x", "6M": "p"}),
    "doses as names": S("10 mg,20 mg,40 mg\n", "{x},{y},{p}", {"10 mg": "x"}, warns=True),
    "percentiles as names": S(
        "Group,25%,50%,75%\n", "{word},{x},{y},{p}", {"25%": "x"}, warns=True
    ),
    "wavelengths as names": S("Sample,400,450,500\n", "S{i},{x},{y},{p}", {"400": "x"}),
    "dates as names": S("Country,1/22/20,1/23/20\n", "{name},{k:.0f},{x}", {"1/22/20": "k"}),
}
