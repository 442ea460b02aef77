"""The mathematics of fleetlife: arrays in, frozen dataclasses out."""
