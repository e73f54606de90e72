"""A toy assessment that reads and writes files in Stock Synthesis's layout.

Its projection is the slow and obvious one, with no code shared with the package. Run as a
script in a model folder, it stands in for the executable.
"""

import math
import os
import sys
import time
from pathlib import Path

FIRST, LAST = 2011, 2020
AGES = range(13)
M = {1: 0.15, 2: 0.18}
WEIGHT = [2.0 + 4 * age for age in AGES]
FECUNDITY = [0.0 if age < 5 else 2.5 for age in AGES]
SELECTIVITY = {1: [min(age / 4, 0.9) for age in AGES], 2: [1 / (1 + age) for age in AGES]}
PAST_CATCH = {1: 60.0, 2: 4.0}  # tonnes, and thousands of fish
R0, STEEPNESS, F_MSY = 100.0, 0.6, 0.2

STARTER = """\
#C a toy model
toy.dat
toy.ctl
0 # from par
0 # display
1 # detail
0 0 0 0 1 0
10 # last phase
10 2
0 # jitter
-1 # min sd year
-2 # max sd year
0 # extra years
0.0001
0 # retro
0 # summary age
2 # depletion basis
1 # fraction
2 # SPR basis
3 # F units
2 # F basis
0 0 3.30
"""
FORECAST = """\
1 # benchmarks
2 # MSY method
0.4 0.4
0 0 0 0 0 0 0 0 0 0
1
2 # forecast type
10 # years
1
-12345
10 1 0 0
-9999 -1 -1 -1
1 0.4 0.1 -1
2021 0.9
-9999 0
3 # loops
3 0 1 0
2050 # first cap year
0 0 -1 -1 1 2
-9999 -1 # fleet caps
-9999 -1
-9999 -1
2 # catch basis
{rows}
-9999 1 1 0
999
"""
DATA = f"""\
{FIRST} {LAST} 1 12 2 1 2 {AGES[-1]} 1 3
1 -1 1 1 0 Longline
1 -1 1 2 0 Anglers
3 1 1 2 0 Survey
{"".join(f"{y} 1 {f} {c} 0.05 " for y in range(FIRST, LAST + 1) for f, c in PAST_CATCH.items())}
-9999 0 0 0 0
"""


def unfished(sex):
    numbers = [R0 / 2 * math.exp(-M[sex] * age) for age in AGES]
    return [*numbers[:-1], numbers[-1] / (1 - math.exp(-M[sex]))]


def spawning(numbers):
    return sum(n * pups for n, pups in zip(numbers[1], FECUNDITY, strict=True))


S0 = spawning({1: unfished(1)})
S_MSY = 0.4 * S0


def fish(numbers, asked):
    """Each fleet's F, its catch in tonnes and in numbers, and total mortality."""
    f = dict.fromkeys(asked, 0.01)
    for _ in range(200):
        z = {s: [M[s] + sum(f[i] * SELECTIVITY[i][a] for i in f) for a in AGES] for s in M}
        dead = {
            i: [
                sum(
                    numbers[s][a] * f[i] * SELECTIVITY[i][a] * (1 - math.exp(-z[s][a])) / z[s][a]
                    for s in M
                )
                for a in AGES
            ]
            for i in f
        }
        taken = {
            i: (sum(d * w for d, w in zip(dead[i], WEIGHT, strict=True)), sum(dead[i])) for i in f
        }
        f = {i: min(f[i] * asked[i] / (taken[i][i - 1] or 1), 3) for i in f}
    return f, taken, z


def forecast(rows):
    numbers = {sex: [0.45 * n for n in unfished(sex)] for sex in M}
    for year in sorted({year for year, _ in rows}):
        pups = spawning(numbers) + 0.1
        recruits = 4 * STEEPNESS * R0 * pups / (S0 * (1 - STEEPNESS) + (5 * STEEPNESS - 1) * pups)
        numbers = {sex: [recruits / 2, *numbers[sex][1:]] for sex in M}
        f, taken, z = fish(numbers, {fleet: rows.get((year, fleet), 0) for fleet in SELECTIVITY})
        yield year, numbers, recruits, sum(f.values()), taken
        left = {s: [numbers[s][a] * math.exp(-z[s][a]) for a in AGES] for s in M}
        numbers = {s: [0, *left[s][:-2], left[s][-2] + left[s][-1]] for s in M}


def row(*values):
    return " ".join(f"{each:.8g}" if isinstance(each, float) else str(each) for each in values)


def outputs(rows, hessian=True):
    """The text of Report.sso and of ss_summary.sso."""
    years = list(forecast(rows))
    derived = [("SSB_Virgin", S0, 0.1), ("Recr_Virgin", R0, 0.1), ("SSB_MSY", S_MSY, 0.1)]
    derived += [("annF_MSY", F_MSY, 0.02), (f"SSB_{LAST}", 1.1 * S_MSY, 0.2)]
    derived += [(f"Bratio_{LAST}", 1.1, 0.15), (f"F_{LAST}", 0.7, 0.2)]
    series = [row(1, y, "TIME", 1, R0, 60.0, 2.0, 30.0, 4.0) for y in range(FIRST, LAST + 1)]
    for year, numbers, recruits, f, taken in years:
        derived += [(f"SSB_{year}", spawning(numbers), 0.2), (f"F_{year}", f / F_MSY, 0.2)]
        derived += [(f"Bratio_{year}", spawning(numbers) / S_MSY, 0.15)]
        derived += [(f"ForeCatch_{year}", taken[1][0] + taken[2][0], 0.001)]
        series.append(row(1, year, "FORE", 1, recruits, *taken[1], *taken[2]))
    estimates = "\n".join(row(label, value, value * cv * hessian) for label, value, cv in derived)
    parameters = [
        ("SR_BH_steep", STEEPNESS, 0),
        ("SR_sigmaR", 0.3, 0),
        (f"ForeRecr_{LAST + 1}", 0, 0.3 * hessian),
    ]
    year, start = years[0][:2]
    f_basis, b_basis = "(F)/(Fmsy);_with_F=sum(full_Fs)", "100%*B_MSY"
    sections = [
        ["#V3.30.24.02"],
        [
            "DEFINITIONS report:1",
            *(f"{key}: 1" for key in ("N_seasons", "N_areas", "N_bio_patterns", "N_platoons")),
            "spawntiming as frac. of year: 0\nEmpirical_wt_at_age(0,1): "
            f"0\nN_sexes: 2\nMax_age: {AGES[-1]}",
            f"Start_year: {FIRST}\nEnd_year: {LAST}\nRetro_year: {LAST}",
            "Fleet fleet_type catch_units Fleet_name\n1 1 1 Longline\n2 1 2 Anglers\n3 3 2 Survey",
        ],
        ["LIKELIHOOD report:2", "TOTAL 100 NA"],
        [
            "PARAMETERS report:5",
            "Num Label Value Parm_StDev",
            *(row(1, *each) for each in parameters),
        ],
        [
            "DERIVED_QUANTITIES report:6",
            f"F_std_report_basis: {f_basis}",
            f"B_ratio_denominator: {b_basis}",
            estimates,
        ],
        ["RECRUITMENT_DIST report:10", "Settle# Settle_Month Age", "1 1 0"],
        [
            "TIME_SERIES report:16 BioSmry_age:_0 Continuous_F",
            "Area Yr Era Seas Recruit_0 dead(B):_1 dead(N):_1 dead(B):_2 dead(N):_2",
            *series,
        ],
        ["Kobe_Plot report:18", "MSY_basis:_find_Fmsy_to_maximize_dead_catch"],
        ["SPAWN_RECRUIT report:19", "3 # SR_Function"],
        [
            "AGE_SELEX report:32",
            *(
                row(
                    name,
                    fleet,
                    year,
                    1,
                    sex,
                    1,
                    "label",
                    *(s * w for s, w in zip(curve, worth, strict=True)),
                )
                for name, worth in (("dead_nums", [1] * len(AGES)), ("dead*wt", WEIGHT))
                for fleet, curve in SELECTIVITY.items()
                for sex in M
            ),
        ],
        [
            "NUMBERS_AT_AGE report:35",
            row("Sex Yr Beg/Mid", *AGES),
            *(row(s, year, "B", *start[s]) for s in M),
        ],
        [
            "Natural_Mortality report:43",
            row("Sex Yr Beg/Mid", *AGES),
            *(row(s, year, "B", *[M[s]] * len(AGES)) for s in M),
        ],
        [
            "Biology_at_age_in_endyr report:47",
            "Sex int_Age Wt_Beg Mat*Fecund",
            *(row(sex, age, WEIGHT[age], FECUNDITY[age]) for sex in M for age in AGES),
        ],
    ]
    summary = [
        "#V3.30.24.02\nTOTAL_LogL 100",
        *(row(*each) for each in parameters),
        f"#_Derived_Quantities\n#_F Basis= {f_basis}\n#_Depletion Basis=  {b_basis}",
        f"{estimates}\n#_Extra_stdev\n",
    ]
    return "".join("\n".join(lines) + "\n\n" for lines in sections), "\n".join(summary)


def run(folder, hessian=True):
    lines = (folder / "forecast.ss").read_text().split("\n")
    found = [words for line in lines if len(words := line.split()) == 4 and words[0][:2] == "20"]
    report, summary = outputs({(int(y), int(f)): float(c) for y, _, f, c in found}, hessian)
    (folder / "Report.sso").write_text(report)
    (folder / "ss_summary.sso").write_text(summary)


def make(folder, percent=100, hessian=True):
    """A finished run, forecast for ten years at a percentage of the past catch."""
    folder = Path(folder)
    folder.mkdir(parents=True)
    years = range(LAST + 1, LAST + 11)
    rows = (row(y, 1, f, catch * percent / 100) for y in years for f, catch in PAST_CATCH.items())
    inputs = {"starter.ss": STARTER, "forecast.ss": FORECAST.format(rows="\n".join(rows))}
    for name, text in (inputs | {"toy.dat": DATA, "toy.ctl": "999\n"}).items():
        (folder / name).write_text(text)
    run(folder, hessian)
    return folder


if __name__ == "__main__":
    here = Path.cwd()
    if here.name == os.environ.get("TOY_CRASHES_IN"):
        (here / "Report.sso").write_text("half")
        sys.exit(1)
    if here.name == os.environ.get("TOY_HANGS_IN"):
        time.sleep(60)
    S_MSY *= float(os.environ.get("TOY_MSY_FACTOR", "1"))
    run(here, "-nohess" not in sys.argv)
