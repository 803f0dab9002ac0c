"""The user's own functions."""

import math

import astropy.units as u
import numpy as np
import pytest
import tidelab as tl


def test_a_numpy_portion_is_called_on_whole_arrays(satellite):
    sizes = []

    def portion(energy, angular_momentum):
        sizes.append(np.size(energy))
        return 0.5 * np.exp(-angular_momentum) * np.minimum(energy, 1)

    weights = satellite.component(portion).weights
    assert len(sizes) < 20
    integrals = satellite.integrals
    assert np.array_equal(weights, portion(integrals["energy"], integrals["angular_momentum"]))


def test_functions_for_one_point_or_for_arrays_alone_work_too(satellite):
    def masked(energy):
        shares = np.zeros(len(energy))
        shares[energy > 0.5] = 0.25
        return shares

    expected = 0.25 * (satellite.integrals["energy"] > 0.5)
    for portion in (masked, lambda energy: math.sqrt(1 / 16) if energy > 0.5 else 0):
        assert np.array_equal(satellite.component(portion).weights, expected)


def test_a_declared_portion_gets_its_parameters_even_over_their_defaults(satellite, model):
    def share(energy, my_slope, energy_scale=99):
        return 1.35 * (energy / energy_scale) ** my_slope * np.exp(-energy / energy_scale)

    ranges = {"my_slope": {"value": 1, "min": 0, "max": 6}, "energy_scale": {"value": 0.8, "min": 0.1, "max": 1}}
    own = tl.declare_portion(parameters=ranges, share=share).with_(my_slope=3)
    assert u.isclose(tl.in_equilibrium(model, own).mass, tl.in_equilibrium(model, tl.compact_stars).mass, rtol=1e-12)
    explorer = tl.explore(satellite, portion=own)
    explorer.sliders["my_slope"].value = 2.5
    assert u.isclose(explorer.component.mass, satellite.component(tl.compact_stars.with_(alpha=2.5)).mass, rtol=5e-3)


def test_a_parameter_has_one_name_wherever_it_is_named(satellite):
    ranges = {"mass_to_light": {"value": 4, "min": 0, "max": 9}}
    flat = tl.declare_portion(
        parameters=ranges, share=lambda mass_to_light: mass_to_light / 2, amplitude="mass_to_light"
    )
    with pytest.raises(tl.AmplitudeError, match="largest mass_to_light that fits is 2"):
        satellite.component(flat)


def test_populations_keep_their_names_and_take_functions(satellite):
    rich = {"portion": lambda energy: 0.1 * energy, "properties": {"my_age": lambda energy: 3 + 0 * energy}}
    populations = satellite.populations(metal_rich=rich)
    assert populations.components.metal_rich.mass == satellite.component(rich["portion"]).mass
    profile = populations.property_profile(property="my_age", time="first", edges=[0, 2000] * u.pc)
    assert profile["my_age"][0] == pytest.approx(3)


def test_faulty_portions_are_refused(satellite):
    with pytest.raises(ValueError, match='"E", which this model lacks.*energy, angular_momentum'):
        satellite.component(lambda E: E)
    with pytest.raises(ValueError, match="must not use their maximum"):
        satellite.component(lambda energy: energy / np.max(energy))
    with pytest.raises(ValueError, match="np.minimum"):
        satellite.component(lambda energy: 3 * energy)
    with pytest.raises(KeyError, match="mine"):
        satellite.component(lambda energy: {}["mine"])
    with pytest.raises(RuntimeError, match="cannot start a simulation"):
        satellite.component(lambda energy: satellite.evolve(until=1))


def test_densities_give_the_closed_forms():
    def plummer(r):
        return 3e9 * u.Msun / (4 * np.pi * (2000 * u.pc) ** 3) * (1 + (r / 2) ** 2) ** -2.5

    assert u.isclose(tl.sphere(density=plummer).enclosed_mass(2), 1e9 * u.Msun / 2**1.5, rtol=1e-5)
    disc = tl.miyamoto_nagai_potential(mass=1e11, scale_length=3, scale_height=1)
    calls = []

    def density(radius, z):
        calls.append(radius)
        return disc.density(np.stack(np.broadcast_arrays(radius, 0, z), axis=-1))

    assert u.isclose(tl.potential_from_density(density=density).circular_speed(5), disc.circular_speed(5), rtol=1e-4)
    assert len(calls) < 300
    with pytest.raises(u.UnitConversionError, match="gets plain numbers"):
        tl.sphere(density=lambda r: plummer(r) * u.kpc)


def test_listeners_may_call_the_library(model):
    heard = []
    satellite = tl.Satellite(model=model, particles=100)
    button = tl.Button(on_click=lambda: satellite.evolve(until=0.1, on_progress=heard.append, threads=1))
    button.click()
    assert (heard[-1].fraction, satellite.times[-1]) == (1, 0.1 * u.Gyr)
