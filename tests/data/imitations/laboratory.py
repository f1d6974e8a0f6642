"""Files from instruments, weather stations and reference collections."""

from tests.data.specimens import Specimen as S

LABORATORY = {
    "log with stamps": S("Date level\n", "{t:%F %T} {p}", {"level": "p"}),
    "aligned with commas": S(
        "Date          Close\n", "{d:%b %d, %Y}  {big:8,.2f}", {"Close": "big"}
    ),
    "units after names": S("Height (cm) Mass (kg)\n", "{big} {p}", {"Mass (kg)": "p"}),
    "reference data, two columns": S(
        "Dataset Name:  Ozone (Ozone.dat)\n\nFile Format:   ASCII\n"
        "               Certified Values  (lines 31 to 46)\n\n"
        "Data:          1 Response Variable (y)\n               1 Predictor Variable (x)\n"
        "               36 Observations\n\n"
        "     Parameter          Estimate             of Estimate\n\n"
        "        B0        -0.262323073774029     0.232818234301152\n"
        "        B1         1.00211681802045      0.429796848199937E-03\n\n"
        "     R-Squared            0.999993745883712\n\n"
        "Regression    1     4255954.13232369   4255954.13232369   5436385.54079785\n"
        "Residual     34     26.6173985294224   0.782864662630069\n\n\n"
        "Data:       y          x\n",
        "       {p:7.2f}    {x:7.2f}",
        {"y": "p", "x": "x"},
    ),
    "reference data, one column": S(
        "Stat Category: Univariate\nData:          1    Response          : y\n"
        "               100  Observations\n\n"
        "Sample Mean                                ybar:   299.852400000000\n"
        "Sample Standard Deviation (denom. = n-1)      s:   0.0790105478190518\n\n"
        "Number of Observations:                             100\n\nData: Y\n---------\n",
        "  {p}",
        {"Y": "p"},
    ),
    "commented header": S(
        "# Monthly means, 1958 to 2024\n# Missing months are denoted by -99.99\n#\n"
        "# year month decimal average\n",
        " {m:%Y}  {m.month:3}  {year}.042  {p:8.2f}",
        {"average": "p"},
        gap=" 1998   12  1962.500    -99.99",
        default="average",
    ),
    "stars for missing": S(
        "Land-Ocean: Global Means\nYear,Jan,Feb,J-D\n",
        "{year},{x},{y},{p}",
        {"Jan": "x"},
        foot="2400,***,***,***\n",
    ),
    "weather with marks": S(
        "Hilltop\nLocation 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres amsl\n"
        "Estimated data is marked with a * after the value.\n"
        "Missing data (more than 2 days missing in month) is marked by  ---.\n"
        "   yyyy  mm   tmax    tmin    rain     sun\n"
        "              degC    degC      mm   hours\n",
        "   {m:%Y}  {m.month:2}  {y:5.2f}   {x:5.2f}   {p:5.2f}*    ---",
        {"tmax": "y", "rain": "p"},
        default="tmax",
        foot="   2400   1    ---     ---     ---     ---  Provisional\n",
    ),
    "buoy": S(
        "#YY  MM DD hh mm WSPD  PRES\n#yr  mo dy hr mn m/s    hPa\n",
        "{t:%Y %m %d %H %M} {y} {p}",
        {"WSPD": "y"},
        gap="2023 03 01 23 55   MM    MM",
        default="WSPD",
        warns=True,
    ),
    "gauge with field widths": S(
        "# Data provided for site 01646500\n#\n"
        "agency_cd\tsite_no\tdatetime\tflow\tflow_cd\n5s\t15s\t20d\t14n\t10s\n",
        "USGS\t01646500\t{d:%F}\t{k:.0f}\tA",
        {"flow": "k"},
        default="flow",
    ),
    "logger": S(
        '"TOA5","Station","CR1000","1234","CR1000.Std.32","CPU:met.CR1","5678","Table1"\n'
        '"TIMESTAMP","RECORD","AirT","RH"\n"TS","RN","Deg C","%"\n"","","Avg","Smp"\n',
        '"{t:%F %T}",{i0},{x},{p}',
        {"AirT": "x"},
        gap='"2023-03-01 23:55:00",3,"NAN","NAN"',
        default="AirT",
    ),
    "measurement file": S(
        "Measurement\t\nWriter_Version\t2\nSeparator\tTab\nDecimal_Separator\t,\n"
        "Date\t2020/01/15\n***End_of_Header***\t\n\t\nChannels\t2\t\t\n"
        "Samples\t100\t100\t\nDate\t2020/01/15\t2020/01/15\t\n"
        "Y_Unit_Label\tVolts\tVolts\t\nX0\t0,0000E+0\t0,0000E+0\t\n"
        "Delta_X\t0,001000\t0,001000\t\n***End_of_Header***\t\t\t\n"
        "X_Value\tVoltage\tCurrent\tComment\n",
        "0,{i0:03}000\t{x:.6f@de}\t{y:.6f@de}",
        {"Voltage": "x"},
        default="Voltage",
        warns=True,
    ),
    "oscilloscope": S(
        "Model,DPO2024\nFirmware Version,1.52\n\nPoint Format,Y,\nHorizontal Units,S,\n"
        "Horizontal Scale,0.001,\nSample Interval,8e-08,\nRecord Length,125000,\n"
        "Probe Attenuation,10,\nVertical Units,V,\nVertical Offset,0,\nLabel,,\nTIME,CH1\n",
        "{i}e-08,{x}",
        {"CH1": "x"},
        default="CH1",
    ),
    "channel numbers": S(
        "x-axis,1,2\nsecond,Volt,Volt\n",
        "+{i}.0E-06,{x:+.5E},{y:+.5E}",
        {"1": "x", "2": "y"},
        warns=True,
    ),
    "spectrum": S(
        "Data from a.txt Node\nDate: Mon Jan 15 10:11:12 CET 2024\n"
        "Integration Time (sec): 1.000000E-1\nScans to average: 1\n"
        "Number of Pixels in Spectrum: 2048\n>>>>>Begin Spectral Data<<<<<\n",
        "3{i:02}.5\t{big}",
        {"Column 2": "big"},
        foot=">>>>>End Spectral Data<<<<<\n",
    ),
    "settings on both sides": S(
        "TITLE,sample 1\nXUNITS,NANOMETERS\nYUNITS,ABSORBANCE\nFIRSTX,800.0\nLASTX,200.0\n"
        "NPOINTS,601\nXYDATA\n",
        "3{i:02}.5,{y}",
        {"ABSORBANCE": "y"},
        foot="\n[Comments]\nSample name,one\nBand width,2.0\nScan speed,400\n",
        warns=True,
    ),
    "settings right above": S(
        "Operator;Ann\nGain;4\nRate;100\nZeit;Kraft\ns;N\n",
        "{i};{p:.2f@de}",
        {"Kraft": "p"},
        default="Kraft",
    ),
    "numbers with units": S("Sample,Mass\n", "S{i},{p} g", {"Mass": "p"}),
    "newtons": S("Sample,Force,Voltage\n", "S{i},{p} N,{x} V", {"Force": "p", "Voltage": "x"}),
    "balance": S("", "ST,+{p:08.2f}  g", {"Column 2": "p"}),
    "fortran": S("", "  {x:.4E}  {p:.4E}", {"Column 1": "x", "Column 2": "p"}),
    "array with header": S("# a b\n", "{x:.18e} {p:.18e}", {"a": "x", "b": "p"}),
    "hash against the name": S(
        "#time,value\n",
        "{i},{x}",
        {
            "value": "x",
        },
    ),
    "power with parameters": S(
        "-BEGIN HEADER-\nDates (month/day/year): 01/01/2020 through 12/31/2020 \n"
        "Location: Latitude  48.2   Longitude 16.37 \n"
        "The value for missing source data that cannot be computed or is outside of "
        "the sources availability range: -999 \nT2M     Temperature at 2 Meters (C) \n"
        "-END HEADER-\nYEAR,MO,DY,T2M\n",
        "{d.year},{d.month},{d.day},{x}",
        {"T2M": "x"},
        gap="2019,12,29,-999.0",
        default="T2M",
    ),
    "station with end marks": S(
        "STATIONS_ID;MESS_DATUM;QN_3;  FX; TMK;eor\n",
        "        433;{d:%Y%m%d};   10;{y:6.2f};{x:6.2f};eor",
        {"TMK": "x"},
        default="FX",
    ),
}
