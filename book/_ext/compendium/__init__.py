"""The book's Sphinx extensions, which `_config.yml` loads, and their helpers."""
