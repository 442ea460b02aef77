"""Fleets in which a fitted law can mislead, simulated with their truth and without the product's own laws."""

from benchmarks.accuracy.situations.catalogue import PLAIN, SITUATIONS, simulate
from benchmarks.accuracy.situations.fleets import AS_OF, PART, Simulated
from benchmarks.accuracy.situations.truth import FAILURE_COST, PLANNED_COST, Truth

__all__ = ["AS_OF", "FAILURE_COST", "PART", "PLAIN", "PLANNED_COST", "SITUATIONS", "Simulated", "Truth", "simulate"]
