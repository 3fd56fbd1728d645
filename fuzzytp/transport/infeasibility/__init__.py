"""Why a transport problem has no plan."""
