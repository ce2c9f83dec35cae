/* The motion of a vessel in its sea, in SI units:
 *
 *     dx/dt = A x + B (STEADY + waves + drag + applied)
 *
 * x holds DOFS positions, DOFS velocities and the fluid memory. The joints and the linear forces
 * are in A and B. Every table is constant, so instances share nothing that changes. */
#ifndef SEASIM_MOTION_H
#define SEASIM_MOTION_H

#include <math.h>
#include <string.h>

/* An entry of a matrix that is not zero. */
typedef struct {
    int row, column;
    double value;
} Entry;

/* One coefficient of the quadratic drag, from `motion` to `force`. */
typedef struct {
    int force, motion;
    int partner; /* a motion that shares the speed, or -1 */
    double coefficient, current, partner_current;
    double rate; /* how fast it damps, in 1/s for each unit of speed */
} Drag;

/* One part of the sea. Its channels are the DOFS forces and then the elevation. */
typedef struct {
    int rows;
    double spacing; /* s between the knots of a spline, or 0 for a sum of waves */
    /* A spline's row has a coefficient for each channel. A wave's row has its frequency, the real
     * part of each channel, and then the imaginary parts. */
    const double *values;
} Sea;

#include "tables.h"

#define CHANNELS (DOFS + 1)
#define TURN 6.283185307179586
#define RUNAWAY 1e5      /* m/s or rad/s */
#define DRAG_A_STEP 0.25 /* the most that its rate times a step may be */
#define MOST_HALVINGS 16

typedef struct {
    double time, x[STATES], applied[DOFS];
} Motion;

/* A quintic B-spline that repeats after its last knot. */
static void add_spline(const Sea *sea, double time, double *channels) {
    double along = fmod(time / sea->spacing, sea->rows), knot = floor(along), u = along - knot;
    double weights[6] = {1};
    for (int degree = 1; degree <= 5; degree++) /* the recursion of Cox and de Boor */
        for (int k = degree; k >= 0; k--) {
            double rising = k ? (u + degree - k) * weights[k - 1] : 0;
            weights[k] = (rising + (k + 1 - u) * weights[k]) / degree;
        }
    for (int k = 0; k < 6; k++) {
        int row = ((int)knot + k - 2 + 2 * sea->rows) % sea->rows;
        for (int i = 0; i < CHANNELS; i++)
            channels[i] += weights[k] * sea->values[row * CHANNELS + i];
    }
}

static void add_waves(const Sea *sea, double time, double *channels) {
    for (int k = 0; k < sea->rows; k++) {
        const double *row = sea->values + k * (1 + 2 * CHANNELS);
        double c = cos(row[0] * time), s = sin(row[0] * time);
        for (int i = 0; i < CHANNELS; i++)
            channels[i] += c * row[1 + i] - s * row[1 + CHANNELS + i];
    }
}

/* From 0 to 1 over the first RAMP seconds. */
static double ramp_at(double time) {
    if (RAMP == 0 || time >= RAMP) return 1;
    double angle = TURN * fmax(time, 0) / RAMP;
    return (angle - 4 * sin(angle) / 3 + sin(2 * angle) / 6) / TURN;
}

static void sea_at(double time, double *channels) {
    double ramp = ramp_at(time);
    memset(channels, 0, CHANNELS * sizeof *channels);
    for (int k = 0; k < SEAS_COUNT; k++)
        (SEAS[k].spacing > 0 ? add_spline : add_waves)(&SEAS[k], time, channels);
    for (int i = 0; i < CHANNELS; i++) channels[i] *= ramp;
}

/* Returns how fast the drag damps, in 1/s. */
static double add_drag(const double *velocity, double *force) {
    double rate = 0;
    for (int k = 0; k < DRAG_COUNT; k++) {
        const Drag *drag = &DRAG[k];
        double along = velocity[drag->motion] - drag->current;
        double beside = drag->partner < 0 ? 0 : velocity[drag->partner] - drag->partner_current;
        double speed = sqrt(along * along + beside * beside);
        force[drag->force] -= drag->coefficient * along * speed;
        rate += drag->rate * speed;
    }
    return rate;
}

/* Writes dx/dt, and returns the rate of the drag. */
static double slope_at(const double *x, const double *waves, const double *applied, double *slope) {
    double force[DOFS];
    for (int i = 0; i < DOFS; i++) force[i] = STEADY[i] + waves[i] + applied[i];
    double rate = add_drag(x + DOFS, force);
    memset(slope, 0, STATES * sizeof *slope);
    for (int k = 0; k < A_COUNT; k++) slope[A[k].row] += A[k].value * x[A[k].column];
    for (int k = 0; k < B_COUNT; k++) slope[B[k].row] += B[k].value * force[B[k].column];
    return rate;
}

/* One step of the classical Runge-Kutta method. Returns 0, and leaves `x` alone, if the step is
 * too long for the drag or its result is out of bounds. */
static int try_step(double *x, const double *applied, double time, double step) {
    static const double at[4] = {0, 0.5, 0.5, 1}, sixths[4] = {1, 2, 2, 1};
    double waves[CHANNELS], trial[STATES], next[STATES], slope[STATES] = {0};
    memcpy(next, x, sizeof next);
    for (int stage = 0; stage < 4; stage++) {
        if (stage != 2) sea_at(time + at[stage] * step, waves);
        for (int i = 0; i < STATES; i++) trial[i] = x[i] + at[stage] * step * slope[i];
        if (!(slope_at(trial, waves, applied, slope) * step <= DRAG_A_STEP)) return 0;
        for (int i = 0; i < STATES; i++) next[i] += sixths[stage] / 6 * step * slope[i];
    }
    for (int i = 0; i < STATES; i++)
        if (!isfinite(next[i])) return 0;
    for (int i = 0; i < DOFS; i++)
        if (fabs(next[DOFS + i]) > RUNAWAY) return 0;
    memcpy(x, next, sizeof next);
    return 1;
}

/* One step, or else its two halves. */
static int cover(double *x, const double *applied, double time, double step, int halvings) {
    if (try_step(x, applied, time, step)) return 1;
    return halvings < MOST_HALVINGS && cover(x, applied, time, step / 2, halvings + 1) &&
           cover(x, applied, time + step / 2, step / 2, halvings + 1);
}

/* Moves on from `time` by `span` seconds. Returns 0, with nothing changed, if it diverges. */
static int advance(Motion *motion, double time, double span) {
    double x[STATES], steps = ceil(span / LONGEST_STEP);
    memcpy(x, motion->x, sizeof x);
    for (double k = 0; k < steps; k++)
        if (!cover(x, motion->applied, time + k * span / steps, span / steps, 0)) return 0;
    memcpy(motion->x, x, sizeof x);
    motion->time = time + span;
    return 1;
}

static void come_to_rest(Motion *motion) {
    memset(motion, 0, sizeof *motion);
    memcpy(motion->x, START, sizeof START);
}

#endif
