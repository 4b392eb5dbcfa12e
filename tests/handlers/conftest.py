import pytest

pytest.register_assert_rewrite("api_school")

from api_school import School  # noqa: E402


@pytest.fixture
def make_school(term):
    """make_school(*serve_args) serves the test's term, and opens it."""
    schools = []

    def make(*args, env=None):
        schools.append(School(term, *args, env=env))
        schools[-1].admin.post("/admin/open").ok()
        return schools[-1]

    yield make
    for made in schools:
        made.close()


@pytest.fixture
def school(make_school):
    return make_school()
