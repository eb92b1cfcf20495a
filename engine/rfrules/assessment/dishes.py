"""A row's dish as plain data, for results and for what shows them."""

from __future__ import annotations

import math
from typing import Any

from rfrules.device.dish import CITE, Dish
from rfrules.device.model import Transmitter
from rfrules.evaluator.public import columns_of


def dish_edges(row: Transmitter) -> list[Dish]:
    """The dish at each edge of its band. Empty without one, or without its power or gain."""
    if row.aperture_m is None:
        return []
    edges = [
        Dish(**{name: float(values[0]) for name, values in vars(dish).items()})
        for dish in columns_of([row], {}).dishes()
    ]
    if math.isnan(edges[0].near_density * edges[0].frequency_hz):
        return []
    return edges if row.low_hz != row.high_hz else edges[:1]


def worst_dish(row: Transmitter) -> Dish | None:
    """At the edge that gives the most at the row's distance; of equals, the lower."""
    distance_m = row.distance_m or 0.0
    return max(dish_edges(row), key=lambda dish: float(dish.density(distance_m)), default=None)


def dish_json(row: Transmitter) -> dict[str, Any]:
    """The key `dish`, for a row that has one."""
    dish = worst_dish(row)
    if dish is None:
        return {}
    return {
        "dish": {
            "aperture_m": dish.diameter_m,
            "frequency_mhz": dish.frequency_hz / 1e6,
            "efficiency": float(dish.efficiency),
            "region": None if row.distance_m is None else dish.region(row.distance_m),
            "near_field_end_m": dish.near_field_end_m,
            "far_field_start_m": dish.far_field_start_m,
            "surface_density_w_m2": dish.surface_density,
            "near_field_density_w_m2": float(dish.near_density),
            "far_field_start_density_w_m2": float(dish.far_density(0.0)),
            "cite": CITE,
        }
    }
