/* The law of a power take-off: a spring and a damper within a limit, and end stops. */
#ifndef SEASIM_TAKE_OFF_H
#define SEASIM_TAKE_OFF_H

#include <math.h>

/* Its inputs and its outputs, in the order of their value references. */
enum { ADDED_FORCE, DAMPING, COMMANDS };
enum { STROKE, FORCE, POWER, SIGNALS };

#define DAMPING_A_STEP 0.1 /* the most that a commanded damping's rate times a step may be */

/* A limit that it does not have is infinite. */
typedef struct {
    const char *name;
    double stiffness, damping, force_limit, stroke_limit, stop_stiffness, stop_damping;
    double per_mass; /* the stroke's acceleration for each unit of force */
} TakeOff;

/* Returns the force with the end stops, and writes the signals, which are without them. */
static double push(const TakeOff *pto, const double *commands, double stroke, double rate,
                   double *signals) {
    double force = commands[ADDED_FORCE] - pto->stiffness * stroke - commands[DAMPING] * rate;
    /* Not fmin and fmax, which would hide a NaN. */
    if (fabs(force) > pto->force_limit) force = copysign(pto->force_limit, force);
    signals[STROKE] = stroke;
    signals[FORCE] = force;
    signals[POWER] = -force * rate;
    double past = fabs(stroke) - pto->stroke_limit, side = copysign(1, stroke);
    if (past > 0)
        force -= side * fmax(pto->stop_stiffness * past + pto->stop_damping * side * rate, 0);
    return force;
}

/* The steps a second that a damping needs, beyond those that allow for the take-off's own. */
static double steps_for_damping(const TakeOff *pto, double damping) {
    return fmax(fmax(damping - pto->damping, -damping), 0) * pto->per_mass / DAMPING_A_STEP;
}

#endif
