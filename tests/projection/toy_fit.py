"""A toy assessment with true covariances, written as Stock Synthesis writes them.

Every derived quantity is worked again from the parameters, and its SD comes from those
derivatives, as in ADMB. So a run at a fixed catch is the truth for a projection from another run.
No code is shared with the package.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from tests.projection.toy_ss3 import row

FIRST, LAST = 2001, 2020
AGES = np.arange(13)
WEIGHT = 2.0 + 4 * AGES
FECUNDITY = np.where(AGES < 5, 0, 2.5)
SELECTIVITY = np.minimum(AGES / 4, 0.9)
CATCH = 6000.0  # tonnes a year
SIGMA_R = 0.3
BEGAN = "Fri Sep  1 18:17:51 2023"


class Toy(NamedTuple):
    sexes: int = 2  # or 1 for both as one, or -1 where only half of those count as spawners
    years: int = 2  # of the forecast
    percent: float | None = None  # its fixed catch; otherwise it fishes at F_MSY
    on_msy: bool = False  # whether it reports the ratios; otherwise SSB/SSB0 and F itself
    proxy: bool = False  # 40% SPR for MSY
    deviations: bool = True  # in the forecast
    fixed_recruits: bool = False  # 0.8 R0 in the forecast
    growth: float = 0  # of weight and fecundity in each forecast year, as wtatage.ss can have it
    indent: str = ""  # before each section's title

    def parameters(self):
        """Each one's value and SD."""
        found = {"NatM_uniform_Fem_GP_1": (0.15, 0.01), "SR_LN(R0)": (np.log(1000), 0.1)}
        found["SR_BH_steep"] = (0.6, 0.05)
        found |= {f"Main_RecrDev_{y}": (0.2 * np.sin(y), 0.15) for y in range(FIRST, LAST + 1)}
        ahead = range(LAST + 1, LAST + 1 + self.years)
        return found | {f"ForeRecr_{y}": (0, SIGMA_R * self.deviations) for y in ahead}

    def size(self, year):
        return (1 + self.growth) ** max(year - LAST, 0)

    def simulate(self, values):
        """The derived quantities, and each year's numbers (of all fish), F and catch."""
        m, ln_r0, h, *deviations = values
        r0, pups = np.exp(ln_r0), FECUNDITY * (1 if self.sexes == 1 else 0.5)
        s0 = r0 * per_recruit(m) @ pups

        def equilibrium(f):
            alive = per_recruit(m + f * SELECTIVITY)
            ratio = r0 * alive @ pups / s0
            numbers = alive * r0 * (4 * h * ratio - 1 + h) / ((5 * h - 1) * ratio)
            return numbers @ pups, tonnes(numbers, m, f), ratio

        if self.proxy:
            f_msy = root(lambda f: 0.4 - equilibrium(f)[2])
        else:
            f_msy = root(lambda f: equilibrium(f - 1e-4)[1] - equilibrium(f + 1e-4)[1])
        s_msy, _, ratio = equilibrium(f_msy)
        numbers, states = r0 * per_recruit(m), {}
        series = {name: {} for name in ("SSB", "Recr", "F", "Bratio", "ForeCatch")}
        for year, deviation in enumerate(deviations, FIRST):
            size = self.size(year)
            spawning = numbers @ pups * size
            s = spawning + 0.1
            curve = 4 * h * r0 * s / (s0 * (1 - h) + (5 * h - 1) * s)
            base = 0.8 * r0 if self.fixed_recruits and year > LAST else curve
            numbers = np.r_[base * np.exp(deviation), numbers[1:]]
            if year > LAST and self.percent is None:
                f = f_msy
            else:
                asked = CATCH * (self.percent / 100 if year > LAST else 1) / size
                f = root(lambda f, n=numbers, asked=asked: tonnes(n, m, f) - asked) if asked else 0
            catch = tonnes(numbers, m, f) * size
            states[year] = numbers, f, catch, curve, base
            series["SSB"][year], series["Recr"][year] = spawning, numbers[0]
            series["F"][year] = f / f_msy if self.on_msy else f
            series["Bratio"][year] = spawning / (s_msy if self.on_msy else s0)
            if year > LAST:
                series["ForeCatch"][year] = catch
            left = numbers * np.exp(-m - f * SELECTIVITY)
            numbers = np.r_[0, left[:-2], left[-2:].sum()]
        series["SSB"]["Virgin"], series["Recr"]["Virgin"] = s0, r0
        derived = {f"{name}_{y}": v for name, own in series.items() for y, v in own.items()}
        return derived | {"SSB_MSY": s_msy, "SPR_MSY": ratio, "annF_MSY": f_msy}, states

    def fit(self):
        """The values of the estimated parameters and derived quantities, and their covariance."""
        parameters = self.parameters()
        values, sds = np.array(list(parameters.values())).T
        correlation = np.eye(len(sds))
        correlation[:3, :3] = [[1, 0.6, -0.4], [0.6, 1, -0.5], [-0.4, -0.5, 1]]
        derived = self.simulate(values)[0]
        at = np.array(list(derived.values()))
        slopes = [
            (np.array(list(self.simulate(values + step)[0].values())) - at) / 1e-4
            for step in np.diag(1e-4 * sds)
        ]
        slopes = np.vstack([np.diag(sds)[sds > 0], np.transpose(slopes)])
        estimated = {label: value for label, (value, sd) in parameters.items() if sd}
        return estimated | derived, slopes @ correlation @ slopes.T

    def estimates(self):
        values, covariance = self.fit()
        return dict(
            zip(
                values, zip(values.values(), np.sqrt(np.diag(covariance)), strict=True), strict=True
            )
        )

    def write(self, folder):
        """Report.sso, covar.sso and ss.cor."""
        folder = Path(folder)
        folder.mkdir(parents=True)
        values, covariance = self.fit()
        sds = np.sqrt(np.diag(covariance))
        correlation = covariance / np.maximum(np.outer(sds, sds), 1e-300)
        covar = ["#V3.30.16.00", f"start_time: {BEGAN}", "", "active-i active-j all-i all-j"]
        cor = [" The logarithm of the determinant of the hessian = 1", " index name value std.dev"]
        vectors = {"SSB": "SSB_std", "Recr": "recr_std", "F": "F_std"}
        for i, label in enumerate(labels := list(values)):
            covar.append(row(i + 1, 0, i + 1, i + 1, "Der Std", label, "_", sds[i]))
            covar += (
                row(i + 1, j + 1, i + 1, j + 1, "Der Der", label, labels[j], correlation[i, j])
                for j in range(i)
            )
            name = (
                "Mgmt_quant" if "MSY" in label else vectors.get(label.split("_")[0], "Mgmt_quant")
            )
            cells = (f"{each:.4f}" for each in (*correlation[i, :i], 1))
            cor.append(row(i + 1, name, f"{values[label]:.4e}", f"{sds[i]:.4e}", *cells))
        (folder / "covar.sso").write_text("\n".join(covar) + "\n")
        (folder / "ss.cor").write_text("\n".join(cor) + "\n")
        (folder / "Report.sso").write_text(self.report(values, dict(zip(values, sds, strict=True))))
        return folder

    def report(self, values, sds):
        parameters = self.parameters()
        derived, states = self.simulate([value for value, _ in parameters.values()])
        sexes, m = (1, 2) if self.sexes == 2 else (1,), values["NatM_uniform_Fem_GP_1"]
        fixed = {"SR_sigmaR": SIGMA_R, "FracFemale_GP_1": 0.5, "NatM_uniform_Mal_GP_1": 0}
        parameters |= {label: (value, 0) for label, value in fixed.items()}
        active = {label: number for number, label in enumerate(values, 1)}
        eras = {year: "FORE" if year > LAST else "TIME" for year in states}
        both = [(year, sex) for year in states for sex in sexes]
        sections = {
            "DEFINITIONS": [
                f"N_seasons: 1\nN_areas: 1\nN_sexes: {len(sexes)}\nSpawn_timing_in_season: 0",
                "Fleet fleet_type catch_units Fleet_name\n1 1 1 Longline",
            ],
            "PARAMETERS": [
                "Num Label Value Active_Cnt Parm_StDev",
                *(
                    row(1, k, float(v), active.get(k, "_"), sd or "_")
                    for k, (v, sd) in parameters.items()
                ),
            ],
            "DERIVED_QUANTITIES": [
                f"F_report_basis: {'(F)/(Fmsy)' if self.on_msy else '_abs_F'};_with_F=sum(full_Fs)",
                f"B_ratio_denominator: 100%*{'B_MSY' if self.on_msy else 'Virgin_Biomass'}",
                *(row(label, value, sds[label]) for label, value in derived.items()),
            ],
            "TIME_SERIES BioSmry_age:_0 Continuous_F": [
                "Area Yr Era Seas dead(B):_1 F:_1",
                *(row(1, y, eras[y], 1, catch, f) for y, (_, f, catch, _, _) in states.items()),
            ],
            "Kobe_Plot": [f"MSY_basis:_{'set_Fmsy=Fspr' if self.proxy else 'calculate_FMSY'}"],
            "SPAWN_RECRUIT Function: 3": [
                "Yr exp_recr with_regime bias_adjusted",
                *(row(y, curve, base, base) for y, (*_, curve, base) in states.items()),
            ],
            "AGE_SELEX": [
                *(
                    row(name, 1, LAST, 1, sex, sex, "label", *SELECTIVITY * worth)
                    for name, worth in (
                        ("dead_nums", 1),
                        ("sel_nums", 1),
                        ("dead*wt", WEIGHT),
                        ("sel*wt", WEIGHT),
                    )
                    for sex in sexes
                ),
                *(
                    row(name, fleet, y, 1, sex, sex, "label", *by_age)
                    for y, sex in both
                    if y >= LAST
                    for name, fleet, by_age in (
                        ("Fecund", "NA", FECUNDITY * self.size(y)),
                        ("Asel2", 1, SELECTIVITY),
                        ("bodywt", 1, WEIGHT * self.size(y)),
                    )
                ),
            ],
            "NUMBERS_AT_AGE": [
                row("Sex Yr Beg/Mid Era", *AGES),
                *(row(sex, y, "B", eras[y], *states[y][0] / len(sexes)) for y, sex in both),
            ],
            "Biology_at_age_in_endyr": [
                "Sex int_Age M Wt_Beg Mat*Fecund",
                *(row(s, a, m, WEIGHT[a], FECUNDITY[a]) for s in sexes for a in AGES),
            ],
        }
        blocks = ("\n".join([self.indent + title, *lines]) for title, lines in sections.items())
        return "\n\n".join([f"#V3.30.16.00\nStartTime: {BEGAN}", *blocks, ""])


def per_recruit(z):
    z = z + np.zeros(len(AGES))
    alive = np.exp(z - np.cumsum(z))
    return np.r_[alive[:-1], alive[-1] / (1 - np.exp(-z[-1]))]


def tonnes(numbers, m, f):
    z = m + f * SELECTIVITY
    return (numbers * f * SELECTIVITY * (1 - np.exp(-z)) / z) @ WEIGHT


def root(rising):
    return brentq(rising, 1e-3, 0.6, xtol=1e-14)
