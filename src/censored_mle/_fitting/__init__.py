"""The one likelihood, and how its maximum is found for a batch of samples."""
