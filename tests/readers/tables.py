"""The Rosner data as people and programs write it. The R and pandas ones are those programs' real layouts."""

PLAIN = "group,n,mean,sd\nControl,63,55.1,10.93\nExposed,17,47.59,7.08\nFormerly exposed,15,49.4,10.2\n"
UNLABELLED = "Arm\tn\tTaps\nControl\t63\t55.1 ± 10.93\nExposed\t17\t47.59 ± 7.08\nFormerly exposed\t15\t49.4 ± 10.2\n"
TWO_OUTCOMES = """Table 1. Characteristics of the children
\tControl (N=63)\tExposed (N=17)\tFormerly exposed (N=15)\tAll (N=95)\tP value
Age, years\t9.1 (3.2)\t8.4 (2.9)\t9.9 (3.0)\t9.1 (3.1)\t0.39
Girls, n (%)\t30 (47.6)\t8 (47.1)\t7 (46.7)\t45 (47.4)\t0.99
Taps\t55.1 (10.93)ᵃ\t47.59 (7.08)b\t49.4 (10.2)†\t52.9 (10.6)\t0.012
Values are mean (SD) unless stated otherwise.
"""

NAMED = {
    "plain": PLAIN,
    "any order, extra columns": "S.D.;Median;M;Site;COUNT;Name\n10.93;55;55.1;x;63;Control\n7.08;48;47.59;x;17;Exposed\n"
    "10.2;50;49.4;x;15;Formerly exposed",
    "variances": "Groups\tCount\tSum\tAverage\tVariance\nControl\t63\t3471.3\t55.1\t119.4649\n"
    "Exposed\t17\t809.03\t47.59\t50.1264\nFormerly exposed\t15\t741\t49.4\t104.04\n\n\nANOVA\n"
    "Source of Variation\tSS\tdf\tMS\tF\nBetween Groups\t967.8\t2\t483.9\t4.6\n",
    "french": "Groupe;Effectif;Moyenne;Écart-type\nControl;63;55,1;10,93\nExposed;17;47,59;7,08\nFormerly exposed;15;49,4;10,2",
    "spanish": "Grupo|N|Media|Desviación típica\nControl|63|55,1|10,93\nExposed|17|47,59|7,08\nFormerly exposed|15|49,4|10,2",
    "portuguese": 'Grupo,n,Média,DP\nControl,63,"55,1","10,93"\nExposed,17,"47,59","7,08"\nFormerly exposed,15,"49,4","10,2"',
    "german with spaces": "Gruppe Anzahl Mittelwert Standardabweichung\nControl 63 55,1 10,93\nExposed 17 47,59 7,08\n"
    "Formerly exposed 15 49,4 10,2\nGesamt 95 52,86 10,64",
    "standard errors": ",Control,Exposed,Formerly exposed\nn,63,17,15\nmean,55.1,47.59,49.4\nSEM,1.3770506,1.7171522,2.6336287",
    "lost corner": "Control\tExposed\tFormerly exposed\nN\t63\t17\t15\nMean\t55.1\t47.59\t49.4\nSD\t10.93\t7.08\t10.2",
    "title, gaps and notes": "Taps, by group\n\n"
    + PLAIN.replace("\nEx", "\n\nEx")
    + ",,,\nNote: from 2 visits, 1 hand",
    "no heading": "Control,63,55.1,10.93\nExposed,17,47.59,7.08\nFormerly exposed,15,49.4,10.2",
    "no heading, N last": "Control 55.1 10.93 63\nExposed 47.59 7.08 17\nFormerly exposed 49.4 10.2 15",
    "from a PDF": "Table 3\nGroup n Mean ± SD\nControl 63 55.1 ± 10.93\nExposed 17 47.59 ± 7.08*\n"
    "Formerly exposed 15 49.4 ± 10.2\n*p < 0.05",
    "sizes in the names": "Group;Mean (SD)\nControl (n=63);55,1 (10,93)\nExposed (n=17);47,59 (7,08)\n"
    "Formerly exposed (n=15);49,4 (10,2)",
    "sizes under the names": "\tControl\tExposed\tFormerly exposed\n\t(n = 63)\t(n = 17)\t(n = 15)\n"
    "Taps\t55.1±10.93\t47.59±7.08\t49.4±10.2\nData are means ± standard deviation.",
    "R data frame": """             group score.n score.mean score.sd
1          Control   63.00      55.10    10.93
2          Exposed   17.00      47.59     7.08
3 Formerly exposed   15.00      49.40    10.20""",
    "R data frame, first spaces lost": """group  n  mean    sd
1          Control 63 55.10 10.93
2          Exposed 17 47.59  7.08
3 Formerly exposed 15 49.40 10.20""",
    "R matrix": """     Control Exposed Formerly exposed
n      63.00   17.00             15.0
mean   55.10   47.59             49.4
sd     10.93    7.08             10.2""",
    "R tibble": """# A tibble: 3 × 4
  group                n  mean    sd
  <chr>            <int> <dbl> <dbl>
1 Control             63 55.1  10.93
2 Exposed             17 47.59  7.08
3 Formerly exposed    15 49.4  10.2 """,
    "R write.csv": '"","group","n","mean","sd"\n"1","Control",63,55.1,10.93\n"2","Exposed",17,47.59,7.08\n'
    '"3","Formerly exposed",15,49.4,10.2',
    "R write.table": '"group" "n" "mean" "sd"\n"1" "Control" 63 55.1 10.93\n"2" "Exposed" 17 47.59 7.08\n'
    '"3" "Formerly exposed" 15 49.4 10.2',
    "R row names": '"n"\t"mean"\t"sd"\n"Control"\t63\t55.1\t10.93\n"Exposed"\t17\t47.59\t7.08\n"Formerly exposed"\t15\t49.4\t10.2',
    "SPSS descriptives": """Descriptives
\t\tN\tMean\tStd. Deviation\tStd. Error\t95% Confidence Interval for Mean\t\tMinimum\tMaximum
\t\t\t\t\t\tLower Bound\tUpper Bound
taps\tControl\t63\t55.1000\t10.93000\t1.37705\t52.3473\t57.8527\t13.00\t84.00
\tExposed\t17\t47.5900\t7.08000\t1.71715\t43.9498\t51.2302\t34.00\t58.00
\tFormerly exposed\t15\t49.4000\t10.20000\t2.63363\t43.7514\t55.0486\t35.00\t70.00
\tTotal\t95\t52.8561\t10.63576\t1.09121\t50.6895\t55.0227\t13.00\t84.00""",
    "Excel descriptive statistics": """Control\t\tExposed\t\tFormerly exposed\t

Mean\t55.1\tMean\t47.59\tMean\t49.4
Standard Error\t1.377050563\tStandard Error\t1.71715223\tStandard Error\t2.633628675
Median\t55\tMedian\t48\tMedian\t50
Mode\t#N/A\tMode\t48\tMode\t#N/A
Standard Deviation\t10.93\tStandard Deviation\t7.08\tStandard Deviation\t10.2
Sample Variance\t119.4649\tSample Variance\t50.1264\tSample Variance\t104.04
Sum\t3471.3\tSum\t809.03\tSum\t741
Count\t63\tCount\t17\tCount\t15""",
}
