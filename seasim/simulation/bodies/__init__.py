"""Bodies, joints and points: their kinematics and their inertia. Rotation is written here.

As drawn
    With every coordinate at zero.
Whole body
    One that has all six rigid motions among the degrees of freedom.
Reference point
    The point whose motion a body's surge, sway and heave are.
Pivot
    The point about which the solver formed a body's hydrostatics, and about which its pose is
    turned. It is the reference point, unless that has been moved. It has nothing to do with joints.
Twist
    The velocity of a body's pivot, and its angular velocity. A wrench is a force and its moment.
The solver's axes
    Those in which the solver's linear terms act; see `solver_axes.py`.

`Frames` has each body's pose, `Kinematics` adds the maps for all of them at once, and `Assembly`
adds the joints, the locks and the points.
"""
