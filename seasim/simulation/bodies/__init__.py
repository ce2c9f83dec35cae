"""Bodies, joints and points: their kinematics and their inertia. Rotation is written here."""
