"""Fits terms whose sum decides voicing: logistic loss, lowered by Adam on small batches."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from scipy.special import expit

from morphviz.dsp import Array
from morphviz.methods.consensus.fitted import Term
from morphviz.methods.consensus.measures import OF_RECORDING

_STRENGTH_A_LOGIT = 0.2  # a margin this wide makes a frame e times as likely to be voiced as not
_UNITS = 64
_STEPS, _BATCH, _RATE = 6500, 512, 0.006  # a longer fit learns its own speakers, and no others
_WEIGHT_DECAY = 0.03
_TERM_COST = 0.002  # of a term's square, so that no two terms grow large and cancel
# A recording's circumstances could tell one corpus from another, so the fit sees them blurred.
_BLUR = 0.4


def fit_terms(
    tables: Sequence[Array], margins: Array, is_voiced: Array, shares: Array
) -> list[Term]:
    """One term for each table of (frames, measures). Voiced is where margin − Σ terms > 0.

    `shares` is how much each frame counts.
    """
    random = np.random.default_rng(0)
    terms = [_random_term(table, random) for table in tables]
    tables = [term.standardised(table) for term, table in zip(terms, tables, strict=True)]
    weights = [array for term in terms for array in term[2:]]
    means, squares = ([np.zeros_like(array) for array in weights] for _ in range(2))
    for step in range(1, _STEPS + 1):
        batch = random.integers(len(margins), size=_BATCH)
        blur = _BLUR * random.standard_normal((len(batch), OF_RECORDING), np.float32)
        seen = [table.take(batch, axis=0) for table in tables]
        for table in seen:
            table[:, -OF_RECORDING:] += blur
        logits = margins[batch] / _STRENGTH_A_LOGIT
        slopes = _slopes(terms, seen, logits, is_voiced[batch], shares[batch])
        rate = _RATE * min(step / 50, 1) * (1 - step / _STEPS)
        for array, slope, mean, square in zip(weights, slopes, means, squares, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            stride = mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
            array -= rate * (stride + _WEIGHT_DECAY * array)
    scale = _STRENGTH_A_LOGIT
    return [t._replace(outer=scale * t.outer, constant=scale * t.constant) for t in terms]


def _random_term(table: Array, random: Generator) -> Term:
    count = table.shape[1]
    return Term(
        table.mean(axis=0, dtype=np.float64).astype(np.float32),
        table.std(axis=0, dtype=np.float64).astype(np.float32) + 1e-6,
        random.standard_normal((count, _UNITS), np.float32) / count**0.5,
        np.zeros(_UNITS, np.float32),
        0.1 * random.standard_normal(_UNITS, np.float32),
        np.zeros(1, np.float32),
    )


def _slopes(
    terms: list[Term], seen: list[Array], margins: Array, is_voiced: Array, shares: Array
) -> list[Array]:
    """The loss's slope for each term's inner weights, biases, outer weights and constant."""
    units = [term.units(table) for term, table in zip(terms, seen, strict=True)]
    values = [each @ term.outer + term.constant for term, each in zip(terms, units, strict=True)]
    error = (shares * (is_voiced - expit(margins - sum(values)))).astype(np.float32)
    slopes = []
    for term, table, each, value in zip(terms, seen, units, values, strict=True):
        of_value = (error + _TERM_COST * value) / len(error)
        of_units = (each > 0) * term.outer * of_value[:, None]
        slopes += [table.T @ of_units, of_units.sum(axis=0), of_value @ each, of_value.sum()]
    return slopes
