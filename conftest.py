from tests.support import discover_plugins

pytest_plugins = discover_plugins()
