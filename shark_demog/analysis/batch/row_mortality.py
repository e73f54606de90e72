"""Which estimators give a row its M, among its own cells, --set, --base and the default."""

from typing import Any

from shark_demog import typed
from shark_demog.analysis.batch.cells import Values
from shark_demog.analysis.batch.shared import Shared, Tree, at
from shark_demog.formats.tables import names

WITH_MATURITY, WITHOUT_MATURITY = "pardo", "then_hoenig"  # the estimators, where none is named
GIVEN = "given"
WEIGHTS, SCALE_TO = "mortality.weights", "mortality.scale_to"


def choose(own: Values, shared: Shared, has_maturity: bool) -> bool:
    """Add the keys of M to a row's own, and say whether its estimator is the default."""
    inherited = at(shared.tree, names.ESTIMATORS.key)
    if names.ESTIMATORS.key not in own:
        if _uses_own_m(own, shared):
            own[names.ESTIMATORS.key] = GIVEN
            if at(shared.tree, SCALE_TO) and not shared.sets(SCALE_TO):
                own[SCALE_TO] = None  # which would replace the row's M
        elif inherited:
            return False
        else:
            own[names.ESTIMATORS.key] = WITH_MATURITY if has_maturity else WITHOUT_MATURITY
            return True
    if inherited and isinstance(weights := at(shared.tree, WEIGHTS), dict):
        left_out = _listed(inherited) - _listed(own[names.ESTIMATORS.key])
        own |= {f"{WEIGHTS}.{name}": None for name in weights if typed.word(name) in left_out}
    return False


def held_in_draws(shared: Tree, own: Values, is_default: bool) -> Tree:
    """The shared keys, less those of `simulation.mortality` that would overrule the row's own."""
    drawn = at(shared, "simulation.mortality")
    if not isinstance(drawn, dict):
        return shared
    taken = {key.split(".")[1] for key in own if key.startswith("mortality.")}
    if is_default:
        taken.discard("estimators")
    elif "estimators" in taken:
        is_given = own[names.ESTIMATORS.key] == GIVEN
        taken |= {"weights", "scale_to"} if is_given else {"weights"}
    kept = {key: value for key, value in drawn.items() if key not in taken}
    return shared | {"simulation": shared["simulation"] | {"mortality": kept}}


def _uses_own_m(own: Values, shared: Shared) -> bool:
    """Alone, that is. It may instead be one of several estimators, or the level of another."""
    is_reference = GIVEN in _listed(at(shared.tree, f"{SCALE_TO}.estimator"))
    return names.GIVEN_M.key in own and not shared.overrules_m and not is_reference


def _listed(estimators: Any) -> set[str]:
    items = estimators if isinstance(estimators, list) else str(estimators).split(",")
    return {typed.word(str(each)) for each in items}
