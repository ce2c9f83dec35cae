"""Dry mechanisms with each kind of joint, against MuJoCo."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import seasim
from tests.simulation.bodies.support import G, chain, four_bar, turns

mujoco = pytest.importorskip("mujoco")
STEP, EVERY = 2e-4, 100


def words(values):
    return " ".join(map(str, np.ravel(values).tolist()))


def model_of(vessel, springs, closing=None):
    """Each body hangs from the one before. Every frame is the earth's, as drawn."""
    text = ""
    for body, joint in reversed(list(zip(vessel.bodies, vessel.joints, strict=False))):
        kind = {"slider": "slide", "universal": "hinge"}.get(joint.type, joint.type)
        joints = "".join(
            f'<joint type="{kind}" pos="{words(joint.point)}" axis="{words(axis)}" '
            f'stiffness="{springs.get(joint.name, 0)}"/>'
            for axis in np.atleast_2d(joint.axis)[: 0 if kind == "fixed" else 2]
        )
        inertia = body.inertia[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]
        text = (
            f'<body name="{body.name}">{joints}'
            f'<site name="{joint.name}" pos="{words(joint.point)}"/>'
            f'<inertial pos="{words(body.centre_of_gravity)}" mass="{body.mass}" '
            f'fullinertia="{words(inertia)}"/>{text}</body>'
        )
    loop = closing and (
        f'<equality><connect body1="{closing.bodies[0]}" anchor="{words(closing.point)}" '
        'solref="0.0004 1" solimp="0.9999 0.9999 0.001"/></equality>'
    )
    return mujoco.MjModel.from_xml_string(
        f'<mujoco><option timestep="{STEP}" integrator="RK4" gravity="0 0 {-G}"/>'
        f'<worldbody>{text}</worldbody>{loop or ""}<sensor><force site="{vessel.joints[0].name}"/>'
        f'<torque site="{vessel.joints[0].name}"/></sensor></mujoco>'
    )


def by_mujoco(model, start, rows):
    """The centres of gravity, the turns, the joints' coordinates, and the first joint's load."""
    data, found = mujoco.MjData(model), []
    data.qpos[:] = start
    for _ in range(rows):
        mujoco.mj_forward(model, data)
        load = data.sensordata.reshape(2, 3) @ data.xmat[1].reshape(3, 3).T
        found.append([x.copy() for x in (data.xipos[1:], data.xmat[1:], data.qpos, load.ravel())])
        mujoco.mj_step(model, data, EVERY)
    return map(np.array, zip(*found, strict=True))


def assert_same_motion(vessel, run, centres, axes):
    for k, body in enumerate(vessel.bodies):
        moved = centres[:, k] - body.centre_of_gravity
        gap = np.abs(run.position[:, 6 * k : 6 * k + 3] - moved).max()
        assert gap < 1e-3 * np.ptp(moved, axis=0).max()
        assert np.abs(turns(run, k).as_matrix().reshape(-1, 9) - axes[:, k]).max() < 1e-3


@pytest.mark.parametrize("engine", ["state-space", "convolution"])
@pytest.mark.parametrize(
    "start",
    [
        {"hinge": 2.0, "hinge ": -1.0},
        {"ball": (0.9, 1.2, 0.5)},
        {"universal": (0.9, -0.7), "slider": 0.2},
        {"hinge": 1.5, "fixed": (), "ball": (0.3, -0.8, 0.4)},
        {"ball": (0.7, 0.2, 0), "universal": (0.2, 0.9), "hinge": 1.0},
    ],
    ids=lambda start: "-".join(start),
)
def test_a_chain(start, engine):
    kinds = [kind.strip() for kind in start]
    springs = {f"j{k}": 60.0 for k, kind in enumerate(kinds) if kind == "slider"}
    vessel = chain(kinds, forces=[seasim.PowerTakeOff(j, 0, k) for j, k in springs.items()])
    given = {f"j{k}": value for k, value in enumerate(start.values()) if value != ()}
    run = seasim.simulate(vessel, None, 4.0, STEP * EVERY, initial_joints=given, engine=engine)
    first = [
        np.roll(Rotation.from_rotvec(value).as_quat(), 1) if kind == "ball" else np.ravel(value)
        for kind, value in zip(kinds, start.values(), strict=True)
    ]
    model = model_of(vessel, springs)
    centres, axes, joints, load = by_mujoco(model, np.concatenate(first), run.time.size)
    assert_same_motion(vessel, run, centres, axes)
    if "ball" not in kinds:
        strokes = [
            x
            for name, x in run.signals.items()
            if name.partition(".")[2] in ("angle", "angle2", "travel")
        ]
        np.testing.assert_allclose(np.transpose(strokes), joints, atol=1e-3)
    ours = [run.signals[f"j0.{what}_{axis}"] for what in ("force", "moment") for axis in "xyz"]
    np.testing.assert_allclose(np.transpose(ours), load, atol=1e-3 * np.abs(load).max())


def test_a_closed_loop():
    vessel = four_bar()
    run = seasim.simulate(vessel, None, 4.0, STEP * EVERY, initial_joints={"a": 2.4})
    start = [run.signals[f"{name}.angle"][0] for name in "abc"]
    centres, axes, *_ = by_mujoco(model_of(vessel, {}, vessel.joints[3]), start, run.time.size)
    assert np.ptp(run.signals["a.angle"]) > 3
    assert_same_motion(vessel, run, centres, axes)
