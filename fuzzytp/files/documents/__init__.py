"""Problems as JSON and TOML documents."""
