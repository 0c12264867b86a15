"""Prints what SciPy makes of some samples and distributions, as JSON lines."""

import json

import numpy as np
from scipy import stats

draw = np.random.default_rng(1)


def say(**fields: object) -> None:
    print(json.dumps(fields, default=lambda it: it.tolist()))


def lognormal(mean: float, deviation: float):
    variance = np.log1p((deviation / mean) ** 2)
    return stats.lognorm(variance**0.5, scale=mean * np.exp(-variance / 2))


FORMS = {
    "uniform(1, 4)": stats.uniform(1, 3),
    "uniform(-1, 4)": stats.uniform(-1, 5),
    "integer(1, 6)": stats.randint(1, 7),
    "exponential(2)": stats.expon(scale=2),
    "erlang(3, 2)": stats.gamma(3, scale=2 / 3),
    "gamma(0.4, 5)": stats.gamma(0.4, scale=5),
    "weibull(1.7, 3)": stats.weibull_min(1.7, scale=3),
    "normal(1, 2)": stats.norm(1, 2),
    "lognormal(3, 2)": lognormal(3, 2),
    "triangular(1, 2, 6)": stats.triang(0.2, 1, 5),
    "triangular(-2, 1, 3)": stats.triang(0.6, -2, 5),
    "poisson(2.5)": stats.poisson(2.5),
    "table(5: 0.3, 1: 0.1, 2: 0.6)": stats.rv_discrete(values=([1, 2, 5], [0.1, 0.6, 0.3])),
    "empirical(0, 1, 5)": stats.rv_histogram(([1, 1], [0, 1, 5]), density=False),
}
POINTS = [0.2, 1, 2.5, 5, 9]
for text, known in FORMS.items():
    mean, square = (known.expect(lambda x: x**power, lb=0, conditional=True) for power in (1, 2))
    say(form=text, points=POINTS, below=known.cdf(POINTS), moments=[mean, square - mean**2])

for source, count in [("exponential(2)", 12), ("gamma(0.4, 5)", 60), ("weibull(1.7, 3)", 140), ("lognormal(3, 2)", 400)]:
    values = np.array([float(f"{it:.4g}") for it in FORMS[source].rvs(count, random_state=draw)])
    fits = {}
    for name, family, fixed, written in [
        ("normal", stats.norm, {}, lambda it: it.args),
        ("uniform", stats.uniform, {}, lambda it: it.support()),
        ("exponential", stats.expon, {"floc": 0}, lambda it: [it.mean()]),
        ("lognormal", stats.lognorm, {"floc": 0}, lambda it: [it.mean(), it.std()]),
        ("gamma", stats.gamma, {"floc": 0}, lambda it: it.args[::2]),
        ("weibull", stats.weibull_min, {"floc": 0}, lambda it: it.args[::2]),
    ]:
        fit = family(*family.fit(values, **fixed))
        parameters, bins = written(fit), min(count // 5, int(np.ceil(count**0.5)))
        seen = np.histogram(fit.cdf(values), bins, (0, 1))[0]
        fits[name] = {
            "parameters": parameters,
            "aic": 2 * len(parameters) - 2 * fit.logpdf(values).sum(),
            "ks": stats.kstest(values, fit.cdf, method="exact")[:2],
            "chiSquared": stats.chisquare(seen, ddof=len(parameters))[:2] if bins > 1 + len(parameters) else None,
        }
    say(values=values, fits=fits)

values = stats.poisson(3).rvs(200, random_state=draw)
fit = stats.poisson(values.mean())
seen = np.bincount(np.minimum(values, 7))
expected = 200 * np.append(fit.pmf(range(7)), fit.sf(6))
poisson = {"parameters": [values.mean()], "aic": 2 - 2 * fit.logpmf(values).sum(), "ks": None}
say(values=values, fits={"poisson": poisson | {"chiSquared": stats.chisquare(seen, expected, ddof=1)[:2]}})

# Park and Miller's generator, and RANDU.
for multiplier, modulus in [(48271, 2**31 - 1), (65539, 2**31)]:
    uniforms = np.array([pow(multiplier, step, modulus) / modulus for step in range(1, 3001)])
    runs = 1 + np.count_nonzero(np.diff(np.sign(np.diff(uniforms))))
    z = (runs - (2 * 3000 - 1) / 3) / ((16 * 3000 - 29) / 90) ** 0.5
    grids = [np.histogramdd(uniforms.reshape(-1, group), 5, [(0, 1)] * group)[0] for group in (1, 2, 3)]
    say(
        generator=[multiplier, modulus],
        ks=stats.kstest(uniforms, "uniform", method="exact")[:2],
        runs=[z, 2 * stats.norm.sf(abs(z))],
        evenness=[stats.chisquare(grid.ravel())[:2] for grid in grids],
    )
