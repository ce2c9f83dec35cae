"""The kinematics, the joints and the inertia, as compiled code."""
