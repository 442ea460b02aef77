"""The launcher of the dashboard, and its login."""
