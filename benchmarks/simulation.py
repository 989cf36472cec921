"""Monte Carlo: its speed beside PyFENG's, and its bias beside its standard error."""

import pyfeng
from timing import best_seconds, report

import varswap as vs
from varswap.simulation.paths import DEFAULT_PATHS, Paths, equal_times

SET_1 = vs.Heston(v0=0.010201, kappa=6.21, theta=0.019, gamma=0.31, rho=-0.7, r=0.0319)
SET_2 = vs.Heston(v0=0.09, kappa=2, theta=0.09, gamma=1, rho=-0.3, r=0.05)
CASES = {
    "Heston, Set 1": (SET_1, 1),
    "Heston, Set 2": (SET_2, 5),
    "Hull-White, Set 1": (vs.match_hull_white(SET_1, 1), 1),
    "Hull-White, Set 2": (vs.match_hull_white(SET_2, 5), 5),
    "Schöbel-Zhu": (vs.SchobelZhu(v0=0.101, kappa=6.21, theta=0.138, gamma=0.31, rho=-0.7), 1),
    "3/2": (vs.ThreeHalves(v0=0.06, kappa=22.84, theta=0.218, gamma=8.56, rho=-0.99), 0.5),
}
PATHS, STEPS = 200_000, 252
MORE_PATHS = 25  # Times the default, so that noise hides a fifth of its standard error at most.


def speed() -> None:
    theirs = pyfeng.HestonMcAndersen2008(
        SET_1.v0, vov=SET_1.gamma, rho=SET_1.rho, mr=SET_1.kappa, theta=SET_1.theta
    )
    theirs.configure(n_path=PATHS, dt=1 / STEPS, rn_seed=0)
    seconds = best_seconds(
        {
            "PyFENG": lambda: theirs.cond_spot_sigma(1.0, SET_1.v0),
            "ours": lambda: vs.simulate_strikes(SET_1, 1, STEPS, paths=PATHS, substeps=1),
        },
        rounds=5,
    )
    for name, time in seconds.items():
        print(f"{name:<20}{PATHS * STEPS / time / 1e6:7.0f} million path-steps a second")
    report("ours / PyFENG, Heston path-steps", seconds["PyFENG"] / seconds["ours"], at_least=3)


def bias() -> None:
    for name, (model, maturity) in CASES.items():
        worst = 0.0
        for n in (1, 12, 252):
            steps = int(Paths(model, equal_times(maturity, n)).steps[1])
            paths = MORE_PATHS * DEFAULT_PATHS
            found = vs.simulate_strikes(model, maturity, n, paths=paths, substeps=steps)
            for (value, error), exact in (
                (found.discrete, vs.discrete_strike(model, maturity, n)),
                (found.gap, vs.discretization_gap(model, maturity, n)),
            ):
                worst = max(worst, abs(value - exact) / (error * MORE_PATHS**0.5))
        report(f"bias / standard error, {name}", worst, at_most=1)


if __name__ == "__main__":
    speed()
    bias()
