"""Adding files to a stored fleet, reading them again under other answers, and the history of both."""
