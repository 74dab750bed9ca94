import gc

import pytest
from hypothesis import HealthCheck, settings

from summary_anova.web import create_app

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    # statsmodels collects garbage on every call of multipletests, and would go through all that is imported each time.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def app():
    application = create_app()
    application.testing = True
    return application


@pytest.fixture(scope="session")
def client(app):
    return app.test_client()
