import pytest
import tidelab as tl


@pytest.fixture(scope="session")
def model():
    return tl.hernquist(mass=4.5e7, scale_radius=0.9, truncation_radius=17)


@pytest.fixture(scope="session")
def satellite(model):
    start = {"position": [0, 0, 60], "velocity": [150, 0, 0]}
    made = tl.Satellite(model=model, host=tl.johnston95(), **start, particles=3000)
    return made.evolve(until=0.2, snapshot_every=0.1, gravity="expansion", threads=1)


@pytest.fixture(scope="session")
def stars(satellite):
    return satellite.component(tl.extended_stars)
