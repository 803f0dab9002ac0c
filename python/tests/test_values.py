"""Names, units, tables and errors."""

import inspect
import pickle

import astropy.units as u
import numpy as np
import pytest
import tidelab as tl
from astropy.coordinates import Galactocentric, SkyCoord
from astropy.table import QTable, Table
from astropy.time import Time

KMS = u.km / u.s
PLACE = {"ra": 15 * u.deg, "dec": -33 * u.deg, "distance": 84e3 * u.pc}
MOTION = {"pm_ra_cosdec": 100 * u.uas / u.yr, "pm_dec": -0.15 * u.mas / u.yr, "radial_velocity": 111 * KMS}


def test_quantities_in_any_units_give_the_closed_forms():
    model = tl.hernquist(mass=(1e9 * u.Msun).to(u.kg), scale_radius=900 * u.pc)
    assert model.scale_radius == 0.9 * u.kpc
    radii = [100, 900, 5000] * u.pc
    assert u.allclose(model.enclosed_mass(radii), 1e9 * u.Msun * (radii / (radii + 900 * u.pc)) ** 2, rtol=1e-6)
    host = tl.hernquist_potential(mass=1e12, scale_radius=0)
    pull = host.acceleration([[10, 0, 0], [0, 0, 20]] * u.kpc)
    assert u.allclose(pull, -tl.G * 1e12 * np.array([[1 / 100, 0, 0], [0, 0, 1 / 400]]) * KMS**2 / u.kpc)
    speed = host.circular_speed(10 * u.kpc).to(u.pc / u.Myr)
    period = (2 * np.pi * 10 * u.kpc / speed).to(u.yr)
    orbit = tl.orbit(host=host, position=[1e4 * u.pc, 0, 0], velocity=[0 * KMS, speed, 0], until=period / 2)
    assert u.allclose(orbit.end.position, [-10, 0, 0] * u.kpc, atol=0.1 * u.pc)


def test_a_wrong_or_unknown_unit_is_refused(stars):
    with pytest.raises(u.UnitConversionError, match="hernquist: mass must be in Msun.* is in kpc"):
        tl.hernquist(mass=3 * u.kpc, scale_radius=1)
    with pytest.raises(u.UnitConversionError, match="energy_scale must be a plain number"):
        tl.compact_stars.with_(energy_scale=1 * KMS**2)
    with pytest.raises(u.UnitConversionError, match="width must be a plain number"):
        tl.density_chart({"stars": stars.density_profile(time="first")}, width=3 * u.kpc)


def test_a_unit_is_never_dropped_in_silence():
    for unit in ("deg", "parsecs"):
        pair = Table({"x": Table.Column([0, 2], unit=unit), "y": [0, 0], "z": [0, 0], "mass": [1, 1]})
        with pytest.raises(u.UnitConversionError, match=f"'x' must be in kpc.* is in {unit}"):
            tl.self_gravity(pair, softening=0)
    for metallicity in (u.Dex(-1.5), -1.5 * u.dex):
        assert tl.dwarf("Sculptor", metallicity=metallicity).metallicity == -1.5
    host = tl.hernquist_potential(mass=1e12, scale_radius=1)
    lighter = tl.growing(host, mass=lambda time: 25 * u.percent, span=[-1, 0])
    assert u.isclose(lighter.circular_speed(8), host.circular_speed(8) / 2)
    with pytest.raises(u.UnitConversionError, match="scale_radius .* must be a plain number"):
        tl.growing(host, scale_radius=lambda time: 16 * u.kpc)
    start = {"host": host, "position": [50, 0, 0], "velocity": [0, 200, 0], "until": 0.01}
    ends = [tl.orbit(**start, friction={"mass": 1e10, "coulomb_logarithm": x}).end for x in (5, 5000 * u.pc / u.kpc)]
    assert all(ends[0].velocity == ends[1].velocity)


def test_arrays_of_arguments_and_sky_columns_are_checked():
    host = tl.johnston95()
    assert np.array_equal(host.acceleration([[8000 * u.pc, 0, 0]]), host.acceleration([[8, 0, 0]]))
    with pytest.raises(ValueError, match="radius must hold only finite numbers"):
        host.circular_speed([8, np.nan])
    place = SkyCoord([1, 2] * u.deg, [3, 4] * u.deg)
    with pytest.raises(ValueError, match="several SkyCoord columns: star, field"):
        tl.column_units(QTable({"star": place, "field": place}))


def test_a_masked_value_is_not_taken_for_zero():
    with pytest.raises(ValueError, match="radial_velocity has a masked value"):
        tl.from_sky(**PLACE, pm_ra=0.1, pm_dec=0.1, radial_velocity=np.ma.masked)


def test_parameters_and_run_files_take_quantities_by_their_names(model, tmp_path):
    stars = tl.portion_from_density(model=model, profile="exponential", mass=1e5, size=0.3)
    assert stars.with_(size=250 * u.pc).values == {"mass": 1e5, "size": 0.25}
    halo = {"kind": "plummer", "mass": 1e7, "scale_radius": [500, 700] * u.pc}
    runs = tl.Survey(folder=tmp_path, model=halo, until=1, time_step=5 * u.Myr).runs
    assert runs["model_scale_radius"].tolist() == [0.5, 0.7]


def test_tables_and_maps_come_out_with_units(satellite, stars):
    history = stars.mass_history(radius=3000 * u.pc)
    assert isinstance(history, QTable)
    assert history.colnames == ["time", "mass", "fraction", "mass_error", "fraction_error"]
    particles, centre = satellite.snapshot(time=200 * u.Myr), satellite.centre(time="last").position
    offsets = np.stack([particles[axis] for axis in "xyz"], axis=1) - centre
    masses = particles["mass"] * stars.weights
    assert u.isclose(history["mass"][-1], masses[np.linalg.norm(offsets, axis=1) < 3 * u.kpc].sum())

    image = stars.surface_density_map(time="last", line_of_sight="z", width=8, pixels=4)
    edges = np.linspace(-4, 4, 5)
    expected = np.histogram2d(offsets[:, 1].value, offsets[:, 0].value, [edges, edges], weights=masses.value)[0]
    assert u.allclose(image.surface_density, expected * u.Msun / (2 * u.kpc) ** 2)


def test_results_go_back_in_whole(stars, model, tmp_path):
    image = stars.surface_density_map(time="last", pixels=8)
    tl.map_chart(image).save(tmp_path / "map.png")
    assert (tmp_path / "map.png").read_bytes()[1:4] == b"PNG"
    assert ">dark_matter<" in tl.chart_to_svg(tl.mass_history_chart({"dark_matter": stars.mass_history(radius=3)}))
    host = tl.milky_way_with_lmc()
    start = tl.rewind(host=host, **tl.dwarf("Sculptor").today, lookback_time=500 * u.Myr)
    assert tl.Satellite(model=model, host=host, **start, particles=10).lookback_time == 0.5 * u.Gyr
    assert pickle.loads(pickle.dumps(start)).keys() == start.keys()


def test_a_sky_coord_in_any_frame_lands_where_astropy_puts_it():
    sky = SkyCoord(**PLACE, **MOTION)
    expected = sky.transform_to(Galactocentric())
    for given in (sky, sky.galactic, expected):
        point = tl.from_sky(given)
        assert u.allclose(point.position, expected.cartesian.xyz, atol=1e-3 * u.pc)
        assert u.allclose(point.velocity, expected.velocity.d_xyz, atol=1e-3 * KMS)
    for lacking, kept in [("pm_ra", ["radial_velocity"]), ("radial_velocity", ["pm_ra_cosdec", "pm_dec"])]:
        with pytest.raises(ValueError, match=f"{lacking} .* is missing"):
            tl.from_sky(SkyCoord(**PLACE, **{key: MOTION[key] for key in kept}).galactic)


def test_tables_frames_and_sky_columns_go_in():
    pair = QTable({"x": [0, 2000] * u.pc, "y": [0, 0], "z": [0, 0], "mass": ([1e6, 1e6] * u.Msun).to(u.g)})
    for given in (pair, Table(pair), dict(pair.columns)):
        assert u.isclose(tl.self_gravity(given, softening=0)["ax"][0], tl.G * 1e6 / 4 * KMS**2 / u.kpc, rtol=1e-5)

    random = np.random.default_rng(1)
    ra, dec = 15 + random.normal(0, 0.1, 400), -33 + random.normal(0, 0.1, 400)
    plain = Table({"ra": ra, "dec": dec, "v_los": random.normal(111, 9, 400), "v_los_err": np.ones(400)})
    rich = QTable({"place": SkyCoord(ra * u.deg, dec * u.deg).galactic, "v_los": (plain["v_los"] * KMS).to("m/s")})
    rich["v_los_err"] = 1 * KMS
    found = [tl.dispersion_from_stars(each, centre=SkyCoord(**PLACE)) for each in (plain.to_pandas(), rich)]
    assert u.allclose(found[0]["dispersion"], found[1]["dispersion"], rtol=1e-6)
    assert abs(found[0]["dispersion"].mean() - 9 * KMS) < 1 * KMS
    assert tl.observation_choices(found[0]).rows == 400


def test_a_files_names_units_ids_and_comments_survive_python(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = Table({"source_id": [2**62 + 1, 7], "radial_velocity": [1.5, 2] * u.m / u.s, "myFlag": ["a", "b"]})
    tl.write_table(table, "stars.ecsv")
    for back in (Table.read("stars.ecsv"), tl.read_table("stars.ecsv")):
        assert back.colnames == table.colnames
        assert int(back["source_id"][0]) == 2**62 + 1
        assert back["radial_velocity"].unit == u.m / u.s
    (tmp_path / "profile.txt").write_text("# All lengths are in arcmin\nr sigma err\n1 9 1\n2 8 1\n3 9 1\n")
    with pytest.raises(ValueError, match="holds an angle"):
        tl.observed_dispersion(tl.read_table("profile.txt")[:2])


def test_a_fit_comes_back_with_pythons_names(model):
    profile = tl.in_equilibrium(model, tl.compact_stars).projected_profile(edges=np.geomspace(0.1, 2, 7))
    data = QTable({"radius": profile["radius"].to(u.pc), "dispersion": profile["dispersion"], "error": [0.2] * 6 * KMS})
    held = {"alpha": 3, "beta": 1, "energy_scale": 0.8}
    result = tl.fit(dispersion=data, model=model, free=["mass", "scale_radius"], fixed=held, samples=0, starts=2)
    assert result.best["mass"] == pytest.approx(4.5e7, rel=0.05)
    assert "scale_radius" in result.parameters["name"]
    mass = result.mass_profile(radii=[300] * u.pc)["enclosed_mass"]
    assert u.allclose(mass, model.enclosed_mass(0.3), rtol=0.05)
    assert "<svg" in tl.chart_to_svg(tl.fit_chart(result))


def test_a_fit_to_stars_has_units_and_pythons_advice_and_goes_back_in():
    random = np.random.default_rng(1)
    ra, dec = 15 + random.normal(0, 0.1, 100), -33 + random.normal(0, 0.1, 100)
    stars = Table({"ra": ra, "dec": dec, "v_los": random.normal(111, 9, 100), "v_los_err": np.ones(100)})
    stars["observed"] = Time(np.full(100, 2016.0), format="jyear")
    with pytest.warns(tl.TidelabWarning):
        result = tl.fit_stars(stars=stars, centre=SkyCoord(**PLACE), max_steps=1000)
    assert "Raise max_steps" in result.summary
    assert any("Raise max_steps" in flag.message for flag in result.flags)
    assert 17 < np.log10(result.j_factor(angle=30 * u.arcmin).median.to_value("GeV2/cm5")) < 21
    assert result.d_factor().high.unit == u.GeV / u.cm**2
    assert len(tl.corner_chart(result)["vconcat"]) == 5


def test_a_large_whole_number_is_a_float():
    assert np.log10(tl.schechter(alpha=1, beta=1, energy_scale=1, amplitude=1e20).values["amplitude"]) == 20


def test_errors_and_warnings_are_pythons_and_use_its_names(satellite, stars):
    with pytest.raises(TypeError, match='"scale_raduis". Did you mean "scale_radius"'):
        tl.hernquist(mass=1e7, scale_raduis=1)
    with pytest.raises(TypeError, match="by name, such as mass=…"):
        tl.hernquist(1e7, 1)
    with pytest.raises(ValueError, match='density_profile: .* time="last"'):
        stars.density_profile()
    with pytest.raises(FileNotFoundError, match="myStars.csv"):
        tl.read_table("myStars.csv")
    with pytest.raises(AttributeError, match="Did you mean 'mass_history'"):
        _ = stars.massHistory
    with pytest.raises(tl.AmplitudeError) as caught:
        satellite.component(tl.compact_stars.with_(amplitude=5))
    assert isinstance(caught.value, ValueError)
    assert satellite.component(tl.compact_stars.with_(amplitude=caught.value.largest_amplitude)).mass > 0
    with pytest.warns(tl.TidelabWarning, match="scale_radius is 900 kpc") as heard:
        tl.hernquist(mass=1e7, scale_radius=900, truncation_radius=17)
    assert (heard[0].message.code, heard[0].filename) == ("doubtfulUnit", __file__)


def test_help_shows_the_options():
    assert list(inspect.signature(tl.hernquist).parameters)[:3] == ["mass", "scale_radius", "truncation_radius"]
    assert "truncation_radius\n        r_t, in kpc" in tl.hernquist.__doc__
    assert all(hasattr(tl, name) for name in dir(tl))
