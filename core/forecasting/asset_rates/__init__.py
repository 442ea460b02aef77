"""Each asset's own failure rate: z · g(age) · level(date). docs/asset-forecasts.md explains the model."""

from core.forecasting.asset_rates.curves import FleetCurve
from core.forecasting.asset_rates.fitting import AssetModel, fit_assets
from core.forecasting.asset_rates.periods import AssetPeriods
from core.forecasting.asset_rates.rates import AssetRates

__all__ = ["AssetModel", "AssetPeriods", "AssetRates", "FleetCurve", "fit_assets"]
