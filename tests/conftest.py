import pytest

from harness import Instance, Postgres, offcut


@pytest.fixture(scope="session")
def postgres():
    cluster = Postgres()
    yield cluster
    cluster.close()


@pytest.fixture
def database(postgres):
    return postgres.new_database()


@pytest.fixture
def start(database):
    """Starts instances on the test's own database."""
    instances = []

    def start(command="serve", *flags, wait=True):
        instances.append(Instance(database, command, *flags))
        return instances[-1].ready() if wait else instances[-1]

    yield start
    for instance in instances:
        instance.kill()
        print(instance.log()[-3000:])


@pytest.fixture
def api(start):
    return start()


@pytest.fixture
def new_key(database):
    return lambda tenant: offcut("keys", "create", tenant, url=database).stdout.decode().strip()
